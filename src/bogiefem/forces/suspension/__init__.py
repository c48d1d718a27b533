"""The nested coil springs of a Y25 bogie and its like (Balšán 2019)."""
