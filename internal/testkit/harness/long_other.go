//go:build !long

package harness

// isLong says that the build tag "long" is set, as it is in .ci/run.
const isLong = false
