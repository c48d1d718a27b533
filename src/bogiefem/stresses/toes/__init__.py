"""The structural hot-spot stress at weld toes: where it is read, and its value on a mesh."""
