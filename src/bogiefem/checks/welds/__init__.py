"""The fatigue of weld toes, by their structural hot-spot stress."""
