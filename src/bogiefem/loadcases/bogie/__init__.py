"""The supports, cases and fatigue cycles of any bogie frame, from the roles of its faces."""
