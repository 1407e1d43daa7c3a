"""In the paper's argument: did doubt about the data shape the Fed's beliefs?"""

from dataclasses import replace

from firstprint.report.exhibits import Finding
from firstprint.report.story import FED, Block, Chapter, Conclusion, Shown, Story

_LEAD = (
    "Did revisions matter in the Great Inflation? One account of the "
    "inflation of the 1970s is that the Federal Reserve misjudged the Phillips curve, which is the "
    "trade-off between inflation and unemployment, and then learned better. Models of that need a "
    "Fed whose beliefs swing wildly from month to month. Pruitt (2008) argues that a Fed that "
    "doubts its data, because it knows that they will be revised, learns at a plausible pace. We "
    "estimate his two models, and a placebo: the model with doubt, for a Fed that is given final "
    "figures at once and knows it (@tables/summary)."
)
_STEPS = "@tables/steps has each step."
_SCOPE = (
    "This is evidence on one model, in which only unemployment and inflation are in doubt. It does "
    "not speak to errors in the output gap."
)


def with_argument(story: Story, found: Block, why: Finding, holds: bool | None) -> Story:
    """`found` is the result against the placebo, and `holds` the verdict on the main claim."""
    verdict = {
        True: "Doubt about the data steadied the Fed's beliefs in Pruitt's model.",
        False: "In one model of the Fed, doubt about its data has no detectable effect on beliefs.",
        None: "",
    }[holds]
    chapter = Chapter(
        step=FED,
        title="A model of the Fed shows no effect of doubt about its data"
        if holds is False
        else "How the Fed read its data",
        blocks=[_LEAD, found, Shown("tables/summary"), (why, _STEPS, _SCOPE)],
        abstract=verdict,
    )
    conclusion = Conclusion(
        holds=verdict * (holds is True),
        fails="In Pruitt's model, a Fed with no doubt about its data learns as steadily as one "
        "with doubt." * (holds is False),
        new="A placebo for the Fed's doubt.",
    )
    return replace(story, chapters=[chapter], conclusion=conclusion)
