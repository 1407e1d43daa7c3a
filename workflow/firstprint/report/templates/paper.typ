#let doc = json(bytes(sys.inputs.contents))
#let (soft, alert) = (rgb("#5b6470"), rgb("#9a3412"))
#let colours = ("holds": rgb("#1d6b4a"), "fails": alert)

#set document(title: doc.title, author: "The firstprint developers", date: none)
#set page(paper: "a4", margin: (x: 2.6cm, y: 2.7cm), numbering: "1")
#set text(font: "Libertinus Serif", size: 11.5pt, lang: "en")
#set par(justify: true, leading: 0.7em, spacing: 1.05em)
#set math.equation(numbering: "(1)")
#set list(spacing: 0.9em)
#show heading.where(level: 1): set block(above: 1.9em, below: 0.9em)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 1.4em, below: 0.8em)
#show regex("[α-ω]_[A-Za-zα-ω0-9]+"): name => {
  let (letter, index) = name.text.split("_")
  [#letter#sub(typographic: false, index)]
}
#show "'": "’"

#let ruled(columns, header, cells, inset: (x: 5pt, y: 3.5pt), ..options) = {
  set text(size: 9.5pt, number-width: "tabular", hyphenate: false)
  set par(justify: false)
  table(
    columns: columns, stroke: none, inset: inset, ..options,
    table.hline(stroke: 0.8pt),
    table.header(..header.map(name => table.cell(emph(name)))),
    table.hline(stroke: 0.4pt), ..cells, table.hline(stroke: 0.8pt),
  )
}

#let numbers(shown) = {
  let sides = (left,) + shown.rows.first().cells.map(c => if c.is_text { left } else { right })
  let cell(c) = c.value + if c.error != "" { " (" + c.error + ")" }
  // A long heading wraps, so that it does not squeeze the rows' names.
  let narrow(name) = if name.len() > 10 and sides.len() > 4 { box(width: 4.9em, name) } else { name }
  ruled(
    if sides.len() > 5 { (1fr,) + (auto,) * (sides.len() - 1) } else { sides.len() },
    (shown.corner,) + shown.columns.map(narrow),
    shown.rows.map(row => (row.name,) + row.cells.map(cell)).flatten(),
    align: (x, y) => sides.at(x) + if y == 0 { bottom } else { top },
  )
}

#let exhibit(part, may_float) = {
  let shown = part.shown
  let caption = align(left, text(size: 9.5pt)[*#part.number.* #part.caption])
  let body = if shown.kind == "figures" {
    [#image(bytes(shown.svg), format: "svg", width: 100%, alt: shown.title) #caption]
  } else {
    caption
    if shown.caveat != "" { align(left, text(size: 9pt, fill: alert, shown.caveat)) }
    if shown.rows.len() > 0 { numbers(shown) }
  }
  let is_long = shown.kind == "tables" and shown.rows.len() > 30
  let whole = align(center, block(body, width: 100%, above: 1.4em, below: 1.4em, breakable: is_long))
  if shown.kind == "figures" and may_float { place(auto, float: true, whole) } else { whole }
}

// A claim that this run cannot test may have the verdict of the saved full run, marked as such.
#let judged(row) = if row.saved == none { row } else { row.saved }
#let verdict(row, between) = {
  let word = judged(row).verdict
  text(fill: colours.at(word, default: soft), weight: "bold", word)
  if row.saved != none { between + text(fill: soft)[(saved)] }
  if row.at("remark", default: "") != "" { linebreak() + text(fill: soft, row.remark) }
}

#let claims(rows) = block(above: 1em, below: 1.2em, {
  set table.cell(breakable: false)
  ruled(
    inset: 5pt, (3fr, 4.4em, 5fr, 5fr), ("The paper's claim", "Verdict", "Evidence", "Control"),
    rows.map(row => (
      row.claim,
      verdict(row, linebreak()),
      if row.saved != none { emph[Saved, not computed now. ] } + judged(row).evidence,
      judged(row).control,
    )).flatten(),
  )
})

#let verdicts(rows) = block(above: 0.8em, below: 1.4em, breakable: false, ruled(
  (1fr, 11em), ("The paper's claim", "Verdict"),
  rows.map(row => (row.claim, verdict(row, [ ]))).flatten(),
))

#align(center)[
  #text(size: 18pt, weight: "bold", doc.title)

  #text(fill: soft, doc.byline)
]
#pad(x: 1.1cm, y: 0.5cm)[
  #set text(size: 10pt)
  *Abstract.* #doc.abstract

  #text(fill: alert, doc.notice)
]

#for part in doc.parts {
  place.flush()
  if part.number == "Appendix A" { pagebreak() }
  let number = if part.number != "" [#part.number #h(0.5em)]
  heading[#number#part.title #h(0.5em) #text(size: 11pt, weight: "regular", fill: soft, part.subtitle)]
  for own in part.blocks {
    if own.type == "text" { par(if own.lead != "" { strong(own.lead) + " " } + own.text) }
    else if own.type == "heading" { heading(level: 2, own.text) }
    else if own.type == "equation" { math.equation(eval(own.formula, mode: "math"), block: true) }
    else if own.type == "list" { list(..own.entries) }
    else if own.type == "claims" { claims(own.claims) }
    else if own.type == "verdicts" { verdicts(own.claims) }
    // In an appendix, a floating figure could cut the table of claims in two.
    else { exhibit(own, own.number != "Figure 1" and not part.number.starts-with("Appendix")) }
  }
}
