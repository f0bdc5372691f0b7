"""The rule language, and the packs and vocabulary written in it."""
