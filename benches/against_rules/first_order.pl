% The rules of `first_order.nom`. `timed(Goal)` prints the seconds that the goal takes.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

naive_reverse([], []).
naive_reverse([X|Xs], Zs) :- naive_reverse(Xs, Ys), app(Ys, [X], Zs).

ackermann(z, N, s(N)).
ackermann(s(M), z, R) :- ackermann(M, s(z), R).
ackermann(s(M), s(N), R) :- ackermann(s(M), N, K), ackermann(M, K, R).

pick(X, [X|Xs], Xs).
pick(X, [Y|Xs], [Y|Rest]) :- pick(X, Xs, Rest).

safe(_, _, []).
safe(Q, D, [P|Ps]) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Q, E, Ps).

queens([], Placed, Placed).
queens(Free, Placed, All) :- pick(Q, Free, Rest), safe(Q, 1, Placed), queens(Rest, [Q|Placed], All).

permutation([], []).
permutation(Xs, [Y|Ys]) :- pick(Y, Xs, Rest), permutation(Rest, Ys).

sums_to([], 0).
sums_to([X|Xs], Sum) :- sums_to(Xs, N), Sum is X + N.

count(0, z).
count(N, s(M)) :- N > 0, K is N - 1, count(K, M).

timed(Goal) :- get_time(Start), once(Goal), get_time(End), Seconds is End - Start, writeln(Seconds).
