"""Names for the array types that the engine passes around."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
# One number, or an array of them that broadcasts with its neighbours.
Numbers = Any
