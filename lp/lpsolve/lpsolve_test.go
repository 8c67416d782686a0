//go:build lpsolve && cgo

package lpsolve_test

import (
	"testing"

	"github.com/graphcert/graphcert/lp/lpsolve"
	"github.com/graphcert/graphcert/lp/lptest"
)

func TestConformance(t *testing.T) { lptest.Run(t, lpsolve.New()) }
