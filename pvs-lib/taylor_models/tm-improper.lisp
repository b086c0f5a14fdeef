;;; -*- Mode: Lisp -*-
;;; The commands of emitted theories for claims with improper integrals.
;;;
;;; Each check_improper gives an integral as its proper part plus a number tm_rest!N. The check of
;;; the rules inside them is about those sums, and has the numbers as its last variables.

(in-package :pvs)

(defstrat tm-term-rewrites__ ()
  (auto-rewrite "rl_defined_of_num" "rl_defined_of_var" "rl_defined_of_unary" "rl_defined_of_binary"
                "rl_defined_of_ternary" "rl_value_of_num" "rl_value_of_unary" "rl_value_of_binary"
                "rl_value_of_ternary" "rl_apply1" "rl_apply2" "rl_apply3" "rl_domain1?" "rl_domain2?"
                "rl_reaches?" "rl_truth")
  "[taylor_models] Has the simplifier work out terms of the rules, down to their variables.")

(defun tm--split-equation? (formula)
  "Whether FORMULA gives an improper integral as its proper part plus a rest."
  (and (equation? formula)
       (tm--applies? (args1 formula) 3 "improper_integral")
       (tm--applies? (args2 formula) 2 "+")
       (uiop:string-prefix-p "tm_rest!" (tm--operator (args2 (args2 formula))))))

(defstrat tm-rejoin__ ()
  (let ((steps (loop for fnum in (tm--fnums #'tm--split-equation?)
                     when (minusp fnum) collect `(replace ,fnum "tm_proper" :dir rl)))
        (step `(then (skip) ,@steps)))
    step)
  "[taylor_models] Puts the improper integrals back into the formulas with the label tm_proper.")

(defun tm--guarded-split? (formula)
  (and (implication? formula)
       (conjunction? (args2 formula))
       (tm--applies? (args2 (args2 formula)) 3 "rl_split_says?")))

(defstrat tm-read-split__ ()
  (then (flatten-disjunct -1 :depth 1)
        (hide -1)
        (tm-expand__ ("rl_split_says?") -1)
        (beta -1)
        (tm-expand__ ("rl_integrand_says?" "rl_end_conditions") -1)
        (beta -1)
        (tm-expand__ ("rl_limit_is?") -1)
        (tm-expand__ ("rl_end_text") -1)
        (beta -1)
        (tm-read__ -1)
        (flatten -1))
  "[taylor_models] Turns what formula -1 says of a split integral into ordinary PVS.")

;; A guard is among the hypotheses, but for the TCCs of the guard itself, which need no integral.
(defstrat tm-open-splits__ ()
  (let ((fnum (car (tm--fnums #'tm--guarded-split?))))
    (if fnum
        (branch (split fnum :depth 1)
                ((then (tm-read-split__) (tm-open-splits__))
                 (then (tm-read__ 1) (tm-hide__ tm--guarded-split?) (tm-match__))))
        (then (tm-rejoin__) (tm-match__))))
  "[taylor_models] Proves the goal from the splits and the formula with the label tm_proper.")

(defstrat tm-improper__ (at rests conditions?)
  (let ((checker (tm--operator (car (tm--antecedents))))
        (nested? (member checker '("check_improper" "check_integral") :test #'string=))
        (theorem (format nil "~a_sound" checker))
        (rest (format nil "tm_rest!~d" (1+ (length rests))))
        (more (format nil "tm_more~d" (length rests)))
        (all (append rests (list rest)))
        (list (tm--point at))
        (point (append at rests)))
    (if nested?
        (then (expand checker -1 1 :assert? none)
              (flatten-disjunct -1 :depth 1)
              (label more -2)
              (hide -2)
              (forward-chain theorem)
              (hide -2)
              (branch (inst -1 list)
                      ((then (flatten-disjunct -1 :depth 1)
                             (hide -1)
                             (skolem -1 rest)
                             (beta -1)
                             (flatten-disjunct -1 :depth 1)
                             (reveal more)
                             (tm-improper__ at all conditions?))
                       (ground))))
        (tm-derived-at__ point conditions?
                         (then (label "tm_proper" -1)
                               (if (tm--fnums #'tm--guarded-estimate?) (tm-open-estimates__ point conditions?) (tm-open-splits__))))))
  "[taylor_models] Proves the goal from the checks in formula -1, taken at the point AT.")

(defstep tm-improper-claim (check &key at expand)
  (then (tm-skolemize__) (tm-expand-all__ expand) (lemma check) (tm-improper__ at nil nil))
  "[taylor_models] Proves a claim with improper integrals from the lemma CHECK. AT and EXPAND are
as for tm-claim."
  "Proving the claim from ~a")

(defstep tm-improper-tcc (check &key at expand)
  (tm-tcc-by__ check at expand tm-improper__ (nil t))
  "[taylor_models] Proves a TCC of a claim with improper integrals, with the arguments of
tm-improper-claim. That an integral converges is one of them."
  "Proving a side condition from ~a")

;;;; Planned integrals
;;;
;;; Each check_integral gives an integral as its estimate plus tm_rest!N times its error.

(defun tm--guarded-estimate? (formula)
  (and (implication? formula)
       (conjunction? (args2 formula))
       (tm--applies? (args2 (args2 formula)) 3 "it_says?")))

(defstrat tm-read-integrals__ ()
  (then (lemma "it_number_steps")
        (label "tm_integrals" -1)
        (repeat (then (replace "tm_integrals" "tm_says")
                      (try (tm-expand__ ("it_number_step" "it_conditions" "it_exists?" "it_function" "it_inside_text" "it_place"
                                         "rl_end_text" "rl_end_conditions" "rl_conditions" "rl_condition" "ck_conditions")
                                        "tm_says")
                           (beta "tm_says")
                           (skip))))
        (hide "tm_integrals")
        (tm-read__ "tm_says"))
  "[taylor_models] Turns what the formula with the label tm_says has of integrals into ordinary PVS.")

(defstrat tm-read-estimate__ (conditions?)
  (then (flatten-disjunct -1 :depth 1)
        (hide -1)
        (tm-expand__ ("it_says?") -1)
        (beta -1)
        (flatten-disjunct -1 :depth 1)
        (label "tm_conditions" -1)
        (label "tm_estimate" -2)
        (if conditions? (label "tm_says" (-1 -2) :push? t) (then (hide -1) (label "tm_says" -1 :push? t)))
        (tm-read-integrals__)
        (unlabel "tm_says" "tm_says"))
  "[taylor_models] Unfolds the equation for an integral in formula -1, and its side conditions if asked.")

;; The estimate may be any number, so the integral gives way to it, and not the other way round.
(defstrat tm-put-estimates__ ()
  (let ((fnum (car (gather-fnums (s-forms *goal*) "tm_estimate" nil))))
    (if fnum (then (replace fnum) (hide fnum) (tm-put-estimates__)) (skip)))
  "[taylor_models] Replaces each integral by its estimate.")

;; The side conditions of an integrand stand under a quantifier and a guard for each level.
(defstrat tm-descend__ (names)
  (let ((fnums (remove-if #'plusp (tm--fnums #'forall-expr?)))
        (step `(then ,@(loop for fnum in fnums collect `(inst ,fnum ,(car names))) (bddsimp) (tm-descend__ ,(cdr names)))))
    (if (and names fnums) step (tm-match__)))
  "[taylor_models] Matches the goal against the side conditions at NAMES, from the outermost level on.")

(defun tm--bound-names (point)
  "The Skolem constants that are not in POINT, from the outermost on: each stands first in its own guard."
  (flet ((place (name)
           (or (position-if #'(lambda (formula) (tm--subterms formula #'(lambda (part) (string= (tm--operator part) name))))
                            (tm--antecedents))
               0)))
    (sort (remove-if #'(lambda (name) (member name point :test #'string=)) (copy-list (tm--skolem-names))) #'< :key #'place)))

(defstrat tm-conclude__ (point conditions?)
  (let ((names (tm--bound-names point)))
    (if conditions?
        (tm-or-else__ (then (hide "tm_proper" "tm_estimate") (flatten) (tm-descend__ names))
                      (then (hide "tm_conditions") (tm-put-estimates__) (tm-match__)))
        (then (tm-put-estimates__) (tm-match__))))
  "[taylor_models] Proves a TCC from the side conditions of the integrals, and all else from the claim of the rules.")

(defstrat tm-open-estimates__ (point conditions?)
  (let ((fnum (car (tm--fnums #'tm--guarded-estimate?))))
    (if fnum
        (branch (split fnum :depth 1)
                ((then (tm-read-estimate__ conditions?) (tm-open-estimates__ point conditions?))
                 (then (tm-read__ 1) (tm-hide__ tm--guarded-estimate?) (tm-match__))))
        (tm-conclude__ point conditions?)))
  "[taylor_models] Proves the goal from the estimates and the claim of the rules.")

(defstep tm-integral-claim (check &key at expand)
  (tm-improper-claim check :at at :expand expand)
  "[taylor_models] As tm-improper-claim, for a lemma CHECK that calls check_integral."
  "Proving the claim from ~a")

(defstep tm-integral-tcc (check &key at expand)
  (tm-improper-tcc check :at at :expand expand)
  "[taylor_models] As tm-improper-tcc, for a lemma CHECK that calls check_integral."
  "Proving a side condition from ~a")

;;;; Steps for the proofs of the theories it_*

(defstrat tm-integral-rewrites__ ()
  (auto-rewrite "it_holds_and" "it_holds_or" "it_holds_not" "it_holds_any" "it_holds_le" "it_holds_lt" "it_holds_eq"
                "it_holds_moved" "it_t_value" "it_moved_value" "it_moved_defined" "it_embedded_value"
                "it_embedded_defined" "rl_defined_of_num" "rl_defined_of_var" "rl_defined_of_core" "rl_defined_of_unary"
                "rl_defined_of_binary" "rl_value_of_num" "rl_value_of_core" "rl_value_of_unary" "rl_value_of_binary"
                "rl_apply1" "rl_apply2" "rl_domain1?" "rl_domain2?" "rl_reaches?")
  "[taylor_models] Has the simplifier work out the claims that the checker of integrals makes.")

(defstrat tm-judged__ (fnum point)
  (let ((judged (args1 (formula (car (select-seq (s-forms *goal*) fnum)))))
        (bindings (list "ok" "ok" "c" (tm--text (args1 judged)) "d" (tm--text (args2 judged)) "xs" point)))
    (lemma "it_judged" bindings))
  "[taylor_models] Adds what the claim that is accepted in formula FNUM says at POINT.")

(defstrat tm-integral-parts__ ()
  (then (skosimp* :preds? t)
        (lemma "it_parts_defined" ("I" "I!1" "xs" "xs!1"))
        (expand* "it_proper?" "it_covers?")
        (replace*)
        (assert)
        (flatten)
        (rewrite "it_inside_text_is")
        (inst? -)
        (ground)
        (expand "<<"))
  "[taylor_models] Proves a TCC of it_text from what a defined integral says of its parts.")
