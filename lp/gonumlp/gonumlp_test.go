package gonumlp_test

import (
	"testing"

	"github.com/graphcert/graphcert/lp/gonumlp"
	"github.com/graphcert/graphcert/lp/lptest"
)

func TestConformance(t *testing.T) { lptest.Run(t, gonumlp.New()) }
