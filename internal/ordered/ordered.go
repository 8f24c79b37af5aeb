// Package ordered does work in parallel and gives the results in order.
package ordered

import (
	"iter"
	"sync"
)

// Map yields f of each value of in, in order. Up to n values are being worked on
// or waiting to be taken at a time, which bounds the memory they hold.
// If the loop over the results ends early, the work in hand runs on to its end.
func Map[In, Out any](in iter.Seq[In], n int, f func(In) Out) iter.Seq[Out] {
	return func(yield func(Out) bool) {
		// A job is done by whoever asks for its result first.
		var jobs []func() Out
		takeFirst := func() bool {
			job := jobs[0]
			jobs[0], jobs = nil, jobs[1:]
			return yield(job())
		}
		first := true
		for v := range in {
			job := sync.OnceValue(func() Out { return f(v) })
			// A lone job is not worth waking a thread, so the first waits for a second.
			if jobs = append(jobs, job); !first && n > 1 {
				if len(jobs) == 2 {
					go jobs[0]()
				}
				go job()
			}
			if first = false; len(jobs) >= n && !takeFirst() {
				return
			}
		}
		for len(jobs) > 0 && takeFirst() {
		}
	}
}
