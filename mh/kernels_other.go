//go:build !amd64 || purego

package mh

func changes(dst []int32, pixels []byte) int { return changesGo(dst, pixels) }
func spread(pixels []byte)                   { spreadGo(pixels) }
