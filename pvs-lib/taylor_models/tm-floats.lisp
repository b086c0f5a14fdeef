;;; -*- Mode: Lisp -*-
;;; Leads from a call of check_floats to the lemma about a floating-point program.
;;;
;;; The check gives an equation for each node, in order, and the claim about the nodes. Each node is
;;; then replaced by its term, or by the lemma's own variable for that term. The equations are taken
;;; from their conjunctions one by one, since each step of PVS is slow on a long sequent.

(in-package :pvs)

(defstrat tm-float-unfold__ (words)
  (if words
      (let ((word (list (car words))) (others (cdr words)))
        (then (repeat (try (tm-expand__ word ("tm_nodes" "tm_claim")) (beta ("tm_nodes" "tm_claim")) (skip)))
              (tm-float-unfold__ others)))
      (skip))
  "[taylor_models] Unfolds each of WORDS on its constructors, without simplifying.")

(defun tm--first-labelled (label)
  "The number and the formula of the first antecedent that has LABEL."
  (loop with fnum = 0
        for sform in (s-forms *goal*)
        when (negation? (formula sform))
        do (decf fnum)
        and when (member label (label sform) :test #'string=)
        return (values fnum (args1 (formula sform)))))

(defun tm--float-substitution ()
  "The step for the first equation of a node, or NIL."
  (multiple-value-bind (fnum node) (tm--first-labelled "tm_nodes")
    (multiple-value-bind (place name) (tm--first-labelled "tm_names")
      (cond ((null node) nil)
            ((conjunction? node) `(flatten-disjunct ,fnum :depth 1))
            ((and name (conjunction? name)) `(flatten-disjunct ,place :depth 1))
            ((and name (tc-eq (args2 name) (args2 node)))
             `(then (replace ,place ,fnum :dir rl :hide? t)
                    (let ((first (tm--first-labelled "tm_nodes"))) (replace first ("tm_nodes" "tm_claim") :hide? t))))
            ;; Nothing is left of the operand of pi.
            (t `(else (replace ,fnum ("tm_nodes" "tm_claim") :hide? t) (hide ,fnum)))))))

(defstrat tm-float-nodes__ ()
  (let ((step (tm--float-substitution)))
    (if step (try step (tm-float-nodes__) (skip)) (skip)))
  "[taylor_models] Replaces each node by its term.")

(defstrat tm-float-names__ ()
  (let ((long? (some #'forall-expr? (tm--consequents))))
    (if long? (then (skolem! 1) (label "tm_names" 1) (flatten-disjunct 1 :depth 1)) (skip)))
  "[taylor_models] Takes the equations of a long lemma's names as a hypothesis.")

(defstep tm-floats-claim (check count)
  (let ((inputs (loop for place below count collect (format nil "tm_input~d" place)))
        (point (format nil "~{cons[real](~a, ~}null[real]~{)~*~}" inputs inputs)))
    (then (lemma check)
          (forward-chain "check_floats_sound")
          (hide -2)
          (label "tm_check" -1)
          (if inputs (skolem 1 inputs) (skip))
          (beta 1)
          (flatten-disjunct 1 :depth 1)
          (tm-float-names__)
          (inst "tm_check" point)
          (skolem "tm_check" "tm_value")
          (flatten "tm_check")
          (let ((nodes (tm--first-labelled "tm_check")) (claim (1- nodes)))
            (then (label "tm_claim" claim) (label "tm_nodes" nodes)))
          (tm-float-unfold__
           ("fp_listed?" "fp_value" "fp_true?" "fp_apply1" "fp_apply2" "fp_called" "fp_relates?" "ck_pick"))
          (tm-float-nodes__)
          (bddsimp)))
  "[taylor_models] Proves a lemma with COUNT inputs from CHECK, a call of check_floats."
  "Proving the lemma from its check")
