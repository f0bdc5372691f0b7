"""PDF → glyphs and strokes → lines, maths and tables → document."""
