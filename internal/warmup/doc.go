// Package warmup prepares the memory of a process that will be over in a few
// milliseconds. Converting one page spends more time on first touching memory
// than on coding, above all in a virtual machine. Only the command imports it,
// for its init, which runs before that of most other packages.
package warmup
