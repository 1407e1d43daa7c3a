# Aruoba (2004), section 2. A claim made in words is printed here as 1.
Section 2:
  columns: [holds]
  rows:
    first releases are too low: 1
    revisions are large: 1
    revisions are predictable ex post: 1
    revisions are predictable in real time: 1
    forecasters repeat the announcement: 1
  notes: &other_series
    - inputs: none
      text: It needs US vintages for the paper's sample.
    - text: >-
        The paper's 22 series and its definition of the final revision are in a companion paper.
        Ours are the snapshot's series, revised over a fixed time.
Section 2, means:  # all 22 are positive, and all but four significant
  columns: [share]
  rows: {positive mean: 1.00, significant mean: 0.82}
  notes: *other_series
