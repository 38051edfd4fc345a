//go:build long

package harness

const isLong = true
