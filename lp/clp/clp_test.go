//go:build clp && cgo

package clp_test

import (
	"testing"

	"github.com/graphcert/graphcert/lp/clp"
	"github.com/graphcert/graphcert/lp/lptest"
)

func TestConformance(t *testing.T) { lptest.Run(t, clp.New()) }
