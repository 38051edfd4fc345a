//go:build !linux

package memory

func adviseHugePages([]byte) {}

func discardPages([]byte) {}
