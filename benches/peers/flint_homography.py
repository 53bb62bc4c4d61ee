"""The homography between two sets of four points, by fraction-free elimination in FLINT."""

import time

from flint import fmpz_mpoly_ctx

start = time.perf_counter()
ring = fmpz_mpoly_ctx.get([f"{name}{point}" for point in range(4) for name in "xyuv"], "lex")
zero, one = ring.constant(0), ring.constant(1)
rows = []
for point in range(4):
    x, y, u, v = ring.gens()[4 * point : 4 * point + 4]
    rows.append([x, y, one, zero, zero, zero, -u * x, -u * y, u])
    rows.append([zero, zero, zero, x, y, one, -v * x, -v * y, v])

last = one
for step in range(8):
    rows[step:] = sorted(rows[step:], key=lambda row: row[step].is_zero())
    pivot = rows[step]
    for index, row in enumerate(rows):
        if index != step:
            rows[index] = [(pivot[step] * a - row[step] * b) / last for a, b in zip(row, pivot)]
    last = pivot[step]

print(time.perf_counter() - start)
assert len(last) > 300 and all(row[index] == last for index, row in enumerate(rows))
