"""File → document → statements → fact base."""
