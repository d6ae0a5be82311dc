"""Food-web stability: community matrices, feedback loops and null models.

Two conventions hold everywhere: ``flows[i, j]`` runs from prey ``i`` to consumer ``j``, and
``J[i, j]`` is the effect of ``j`` on ``i``.

>>> import fwlib
>>> J = fwlib.jacobian(fwlib.datasets.teaching_seagrass())
>>> J.shape
(14, 14)
"""

import lazy_loader

# The names are listed in __init__.pyi and load on first use, which keeps workers quick to start.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
