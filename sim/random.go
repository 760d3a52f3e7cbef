package sim

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// Stream returns a new generator whose draws depend on the seed and the name
// alone. Each user of randomness takes its own, so that adding one leaves the
// draws of the others as they were.
func (s *Simulator) Stream(name string) *rand.Rand {
	sum := sha256.Sum256(append(binary.BigEndian.AppendUint64(nil, uint64(s.seed)), name...))
	return rand.New(rand.NewPCG(binary.BigEndian.Uint64(sum[:8]), binary.BigEndian.Uint64(sum[8:16])))
}
