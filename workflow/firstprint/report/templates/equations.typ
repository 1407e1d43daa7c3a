#set page(width: auto, height: auto, margin: 3pt, fill: none)
#set text(size: 13pt, fill: rgb("#1b2430"))
#for formula in json(bytes(sys.inputs.contents)) {
  pagebreak(weak: true)
  math.equation(eval(formula, mode: "math"), block: true)
}
