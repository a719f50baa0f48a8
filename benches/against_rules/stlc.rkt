#lang racket
;; The rules of `stlc.nom` in Redex. Given a judgment's name and a file with a term, this prints the
;; seconds that `judgment-holds` takes.

(require redex/reduction-semantics)

(define-language L
  (A B ::= base (-> A B))
  (M N ::= unit x (M N) (λ (x A) M))
  (V ::= unit (λ (x A) M))
  (Γ ::= empty (x A Γ))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x A) M #:refers-to x))

(define-metafunction L
  [(lookup x (x A Γ)) A]
  [(lookup x (x_other A Γ)) (lookup x Γ)])

(define-judgment-form L
  #:mode (of I I O)
  [(of Γ unit base)]
  [(of Γ x (lookup x Γ))]
  [(of Γ (λ (x A) M) (-> A B)) (of (x A Γ) M B)]
  [(of Γ (M N) B) (of Γ M (-> A B)) (of Γ N A)])

(define-judgment-form L
  #:mode (step I O)
  [(step ((λ (x A) M) V) (substitute M x V))]
  [(step (M N) (M_1 N)) (step M M_1)]
  [(step (V N) (V N_1)) (step N N_1)])

(define-judgment-form L
  #:mode (reduces I O)
  [(reduces V V)]
  [(reduces M V) (step M N) (reduces N V)])

(match-define (vector judgment file) (current-command-line-arguments))
(define input (file->value file))
(define start (current-inexact-milliseconds))
(define answers
  (match judgment
    ["of" (judgment-holds (of empty ,input A) A)]
    ["reduces" (judgment-holds (reduces ,input V) V)]))
(unless (= (length answers) 1) (error "expected one answer"))
(displayln (/ (- (current-inexact-milliseconds) start) 1000))
