;;; -*- Mode: Lisp -*-
;;; Leads from a call of check_floats to the lemma about a floating-point program.
;;;
;;; The check gives an equation for each node, in order, and the claim about the nodes. Each node is
;;; then replaced by its term, or by the lemma's own variable for that term.

(in-package :pvs)

(defstrat tm-float-unfold__ (words)
  (if words
      (let ((word (list (car words))) (others (cdr words)))
        (then (repeat (try (tm-expand__ word ("tm_nodes" "tm_claim")) (beta ("tm_nodes" "tm_claim")) (skip)))
              (tm-float-unfold__ others)))
      (skip))
  "[taylor_models] Unfolds each of WORDS on its constructors, without simplifying.")

(defun tm--labelled (label)
  "The numbers and formulas of the antecedents that have LABEL."
  (loop with fnum = 0
        for sform in (s-forms *goal*)
        when (negation? (formula sform))
        do (decf fnum)
        and when (member label (label sform) :test #'string=)
        collect (cons fnum (args1 (formula sform)))))

(defun tm--float-substitution ()
  "The step for the first equation of a node, or NIL."
  (let ((first (car (tm--labelled "tm_nodes"))))
    (when first
      (destructuring-bind (fnum . equation) first
        (let ((named (find-if #'(lambda (entry)
                                  (and (equation? (cdr entry)) (name-expr? (args1 (cdr entry)))
                                       (not (name-expr? (args2 equation))) (not (tm--rational (args2 equation)))
                                       (tc-eq (args2 (cdr entry)) (args2 equation))))
                              (tm--labelled "tm_names"))))
          (if named
              `(then (replace ,(car named) ,fnum :dir rl)
                     (replace ,fnum ("tm_nodes" "tm_claim") :hide? t)
                     (hide ,(if (< (car named) fnum) (1+ (car named)) (car named))))
              `(replace ,fnum ("tm_nodes" "tm_claim") :hide? t)))))))

(defstrat tm-float-nodes__ ()
  (let ((step (tm--float-substitution)))
    (if step (try step (tm-float-nodes__) (skip)) (skip)))
  "[taylor_models] Replaces each node by its term.")

(defstep tm-floats-claim (check count)
  (let ((inputs (loop for place below count collect (format nil "tm_input~d" place)))
        (point (format nil "~{cons[real](~a, ~}null[real]~{)~*~}" inputs inputs)))
    (then (if inputs (skolem 1 inputs) (skip))
          (beta)
          (flatten 1)
          (tm-float-names__)
          (lemma check)
          (forward-chain "check_floats_sound")
          (hide -2)
          (inst -1 point)
          (skolem -1 "tm_value")
          (flatten -1)
          (label "tm_claim" -2)
          (label "tm_nodes" -1)
          (tm-float-unfold__
           ("fp_listed?" "fp_value" "fp_true?" "fp_apply1" "fp_apply2" "fp_called" "fp_relates?" "ck_pick"))
          (flatten "tm_nodes")
          (tm-float-nodes__)
          (bddsimp)))
  "[taylor_models] Proves a lemma with COUNT inputs from CHECK, a call of check_floats."
  "Proving the lemma from its check")

(defstrat tm-float-names__ ()
  (let ((long? (some #'forall-expr? (tm--consequents))))
    (if long?
        (then (skolem! 1) (label "tm_names" 1) (flatten "tm_names"))
        (skip)))
  "[taylor_models] Takes the equations of a long lemma's names as hypotheses.")
