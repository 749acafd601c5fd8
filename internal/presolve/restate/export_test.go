package restate

// NewMap lets the tests choose the side. They are outside the package, since the prover imports it.
var NewMap = newMap
