"""The summary that the benchmarks of the Python package and of the command end with."""

from statistics import geometric_mean

# For each group of cells: Hayrake's ratio in each, with the cell's name.
Groups = dict[str, list[tuple[float, str]]]


def print_summary(groups: Groups) -> None:
    for group, ratios in groups.items():
        worst, where = min(ratios)
        print(f"{group:18} geometric mean {geometric_mean(r for r, _ in ratios):6.2f} of "
              f"{len(ratios):2}, worst {worst:5.2f} in {where}")
