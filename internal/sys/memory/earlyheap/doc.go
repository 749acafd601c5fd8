// Package earlyheap puts the start of the Go heap on a huge page, when it is imported.
//
// Other packages' initialisers touch hundreds of heap pages, which in a virtual
// machine is a third of the time of a small solve. This package imports next
// to nothing, so that it is initialised before them.
package earlyheap
