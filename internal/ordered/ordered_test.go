package ordered

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOrderAndBound(t *testing.T) {
	for n := 1; n <= 4; n++ {
		var started atomic.Int32
		taken := 0
		for v := range Map(slices.Values([]int{0, 1, 2, 3, 4, 5, 6}), n, func(v int) int { started.Add(1); return v * v }) {
			assert.Equal(t, taken*taken, v)
			assert.LessOrEqual(t, int(started.Load()), taken+n)
			taken++
		}
		assert.Equal(t, []int{7, 7}, []int{taken, int(started.Load())})
	}
}

func TestJobsRunAtOnce(t *testing.T) {
	var all sync.WaitGroup
	all.Add(3)
	meet := func(v int) int { // returns only once all three have started
		all.Done()
		all.Wait()
		return v
	}
	assert.Equal(t, []int{1, 2, 3}, slices.Collect(Map(slices.Values([]int{1, 2, 3}), 3, meet)))
}
