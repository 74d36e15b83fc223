% A single-mode project, for the data that `posetgen instances --format dzn` writes.
include "cumulative.mzn";

int: n_res;
int: n_tasks;
set of int: Task = 1..n_tasks;
array[1..n_res] of int: rc;
array[Task] of int: d;
array[1..n_res, Task] of int: rr;
array[Task] of set of Task: suc;

array[Task] of var 0..sum(d): start;
var 0..sum(d): makespan = max(t in Task)(start[t] + d[t]);

constraint forall(t in Task, next in suc[t])(start[t] + d[t] <= start[next]);
constraint forall(r in 1..n_res)(cumulative(start, d, row(rr, r), rc[r]));

solve :: int_search(start, smallest, indomain_min) minimize makespan;
output [show(makespan)];
