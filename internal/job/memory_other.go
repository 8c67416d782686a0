//go:build !linux

package job

func totalMemory() int64 { return 0 }
