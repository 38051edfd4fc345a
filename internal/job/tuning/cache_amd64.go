//go:build !purego

package tuning

// secondLevelKiB returns the size of a core's second-level cache, or 0 if the processor does not say.
func secondLevelKiB() int
