"""Pictures of plain edge data: one layout, drawn as SVG, as TikZ or by Sage."""
