"""The tables of a GMNS folder, with the columns that Path4GMNS, DTALite and GMNS Plus add."""

from dataclasses import replace

from ..tables.headers import TableLayout

_FIRST_PERIOD = "( 1)?"
_PLACE = "( (zone|taz|node))?( id)?"

NODE = TableLayout(
    "node",
    ("node_id", "zone_id", "x_coord", "y_coord", "node_type", "is_centroid"),
    ("node_id",),
    wordings={"x_coord": "x|lon|longitude", "y_coord": "y|lat|latitude"},
)
LINK = TableLayout(
    "link",
    (
        *("link_id", "from_node_id", "to_node_id", "directed", "dir_flag", "facility_type", "allowed_uses"),
        *("length", "free_speed", "lanes", "capacity", "VDF_length_mi", "VDF_free_speed_mph"),
        *("VDF_fftt", "VDF_cap", "VDF_alpha", "VDF_beta"),
    ),
    ("from_node_id", "to_node_id"),
    wordings={
        "lanes": "(number of|num) lanes",
        "VDF_fftt": f"((vdf|bpr) )?(fftt|free flow time){_FIRST_PERIOD}",
        "VDF_cap": f"(vdf|bpr) cap(acity)?{_FIRST_PERIOD}",
        "VDF_alpha": f"((vdf|bpr) )?alpha{_FIRST_PERIOD}",
        "VDF_beta": f"((vdf|bpr) )?beta{_FIRST_PERIOD}",
    },
)
TOLLED_LINK = replace(
    LINK,
    columns=(*LINK.columns, "VDF_toll", "toll"),
    wordings={**LINK.wordings, "VDF_toll": f"vdf toll( ?(auto|car))?{_FIRST_PERIOD}"},
)
"""For a reader that was asked for the tolls. Otherwise their columns may hold anything."""
GEOMETRY = TableLayout("geometry", ("geometry_id", "geometry"), ("geometry_id",))
DEMAND = TableLayout(
    "demand",
    ("o_zone_id", "d_zone_id", "volume"),
    ("o_zone_id", "d_zone_id"),
    wordings={
        "o_zone_id": f"(o|orig|origin|from){_PLACE}",
        "d_zone_id": f"(d|dest|destination|to){_PLACE}",
        "volume": "total|trips|demand|flow|vehicles|count",
    },
)
CONFIG = TableLayout(
    "config",
    ("dataset_name", "long_length", "speed", "crs"),
    ("dataset_name", "long_length", "speed", "crs"),
)
