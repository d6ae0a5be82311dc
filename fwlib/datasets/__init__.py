"""Public food webs, fetched on first use, and the constructed teaching webs.

Every web carries its source in ``web.citation``; please cite each one that you use.
"""

from fwlib.datasets.files import available, download, fingerprint
from fwlib.datasets.public import (
    COLLECTIONS,
    CREDITS,
    ECOBASE_EXCLUDED,
    ecobase,
    ecobase_ids,
    load,
    seagrass,
    soil,
    web_keys,
)
from fwlib.datasets.teaching import teaching_seagrass

__all__ = [
    "COLLECTIONS",
    "CREDITS",
    "ECOBASE_EXCLUDED",
    "available",
    "download",
    "ecobase",
    "ecobase_ids",
    "fingerprint",
    "load",
    "seagrass",
    "soil",
    "teaching_seagrass",
    "web_keys",
]
