//go:build !amd64 || purego

package tuning

func secondLevelKiB() int { return 0 }
