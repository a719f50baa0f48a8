#lang racket/base
;; Prints the seconds that Redex takes to find a counterexample in a mutant of its own benchmark,
;; or `inf` if the limit comes first. Loading the model is not counted, and an error counts as found.

(require racket/match)

(match-define (vector mutant generator seed limit) (current-command-line-arguments))

(define (from-mutant submodule name)
  (dynamic-require `(submod (lib ,(format "redex/benchmark/models/~a.rkt" mutant)) generators ,submodule) name))

(define generate (from-mutant (string->symbol generator) 'generate))
(define check (from-mutant 'check-mod 'check))

(define (passes? term)
  (with-handlers ([exn:fail? (λ (_) #f)]) (check term)))

(random-seed (string->number seed))
(define start (current-inexact-milliseconds))
(define search (thread (λ () (let try () (when (passes? (generate)) (try))))))
(displayln (if (sync/timeout (string->number limit) search)
               (/ (- (current-inexact-milliseconds) start) 1000)
               "inf"))
