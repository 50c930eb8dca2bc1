"""What a search of an Arrow array finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import overload

from ._native import export_bitmap

_BITS = [tuple(bool(byte >> bit & 1) for bit in range(8)) for byte in range(256)]


@dataclass(frozen=True, eq=False)
class Mask(Sequence[bool]):
    """A bool for each row: a sequence, which is also a boolean Arrow array.

    Row i is bit i % 8 of bitmap[i // 8]. A mask equals a list of the same bools.
    """

    bitmap: bytes
    rows: int

    def __len__(self) -> int:
        return self.rows

    def __iter__(self) -> Iterator[bool]:
        return islice(chain.from_iterable(map(_BITS.__getitem__, self.bitmap)), self.rows)

    @overload
    def __getitem__(self, index: int) -> bool:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[bool]:
        ...

    def __getitem__(self, index: int | slice) -> bool | list[bool]:
        rows = range(self.rows)
        if isinstance(index, slice):
            return [self[row] for row in rows[index]]
        try:
            byte, bit = divmod(rows[index], 8)
        except IndexError:
            raise IndexError(f"there is no row {index} in a mask of {self.rows}") from None
        return _BITS[self.bitmap[byte]][bit]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Mask, list)):
            return NotImplemented
        return list(self) == list(other)

    def __repr__(self) -> str:
        selected = int.from_bytes(self.bitmap, "little").bit_count()
        return f"<hayrake.Mask: {selected} of {self.rows} rows>"

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        """Export a copy of the bitmap, by Arrow's PyCapsule interface."""
        return export_bitmap(self.bitmap, self.rows, requested_schema)
