"""`make coverage`: the share of each package's lines that the tests ran."""

from collections import Counter

import coverage

from firstprint.files import PACKAGE

if __name__ == "__main__":
    measured = coverage.Coverage()
    measured.load()
    total, missed = Counter(), Counter()
    for path in sorted(PACKAGE.rglob("*.py")):
        _, statements, _, missing, _ = measured.analysis2(str(path))
        top, *below = path.relative_to(PACKAGE).parts
        total[top if below else "other modules"] += len(statements)
        missed[top if below else "other modules"] += len(missing)
    total["all"], missed["all"] = total.total(), missed.total()
    print(f"{'package':<14}{'statements':>11}{'not run':>9}{'covered':>9}")
    for name, count in total.items():
        print(f"{name:<14}{count:>11}{missed[name]:>9}{1 - missed[name] / count:>9.1%}")
    print("For each line that did not run: .venv/bin/coverage report --show-missing")
