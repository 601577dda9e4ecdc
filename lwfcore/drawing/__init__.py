"""Layout, and pictures as plain data, SVG and pyvis."""
