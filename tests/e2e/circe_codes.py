"""The systems of a row of Circé's tables, as PROJ spells them."""


def ends_of(row, authority):
    """The source and the target under "IGNF" or "EPSG", or None where that authority has no such case."""
    sides = "source", "target"
    if authority == "IGNF":
        return ["+".join(f"IGNF:{name}" for name in (row[side], row[f"{side}_vertical"]) if name) for side in sides]
    # From NTF, EPSG's WGS 84 takes the grid, where Circé's takes T0.
    if all(row[f"{side}_epsg"] for side in sides) and {row[side][:3] for side in sides} != {"NTF", "WGS"}:
        return ["EPSG:" + row[f"{side}_epsg"] for side in sides]
