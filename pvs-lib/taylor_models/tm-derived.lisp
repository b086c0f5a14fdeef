;;; -*- Mode: Lisp -*-
;;; The steps that lead from a checked derivation to the user's own terms, and the commands that
;;; emitted theories take them by.

(in-package :pvs)

;;;; Unfolding

(defstrat tm-read-step__ ()
  (then (replace "tm_numbers" "tm_text")
        (replace "tm_claims" "tm_text")
        (try (tm-expand__ ("rl_number_step" "rl_claim_step") "tm_text") (beta "tm_text") (skip)))
  "[taylor_models] Unfolds the outermost operations in the formulas with the label tm_text.")

;; A formula changes sides when it unfolds to a negation, so it goes by a label.
(defstrat tm-read__ (fnums)
  (then (label "tm_text" fnums :push? t)
        (lemma "rl_number_steps")
        (label "tm_numbers" -1)
        (lemma "rl_claim_steps")
        (label "tm_claims" -1)
        (repeat (tm-read-step__))
        (hide "tm_numbers" "tm_claims")
        (tm-unfold__ "elementary" "tm_text")
        (try (tm-expand__ ("elementary_value" "elementary_domain") "tm_text") (beta "tm_text") (skip))
        (unlabel "tm_text" "tm_text"))
  "[taylor_models] Turns what terms of the rules say into ordinary PVS.")

(defun tm--has-condition? (term)
  "Whether the outermost operation of TERM, a term of the rules, has a side condition."
  (let ((operation (and (application? term) (args1 term))))
    (cond ((tm--applies? term 1 "rl_core") t)
          ((tm--applies? term 2 "rl_unary")
           (cond ((string= (tm--operator operation) "rl_opaque") t)
                 ((tm--applies? operation 1 "rl_call") (tm--partial-function? (args1 operation)))
                 ((tm--applies? operation 1 "rl_power")
                  (not (typep (tm--rational (args1 operation)) '(integer 0))))))
          ((tm--applies? term 3 "rl_binary")
           (if (string= (tm--operator operation) "rl_div")
               (let ((divisor (third (arguments term))))
                 (not (and (tm--applies? divisor 1 "rl_num") (not (member (tm--rational (args1 divisor)) '(nil 0))))))
               (member (tm--operator operation) '("rl_real_power" "rl_atan2") :test #'string=))))))

(defun tm--has-conditions? (term)
  (or (tm--has-condition? term)
      (and (member (tm--operator term) '("rl_unary" "rl_binary" "rl_ternary") :test #'string=)
           (some #'tm--has-conditions? (cdr (arguments term))))))

(defun tm--atoms (formula)
  "The formulas that the connectives of FORMULA join, from left to right."
  (if (or (conjunction? formula) (implication? formula) (negation? formula))
      (mapcan #'tm--atoms (copy-list (arguments formula)))
      (list formula)))

(defun tm--occurrences (name test)
  "The occurrences of NAME in formula -1 whose first argument satisfies TEST."
  (let ((atoms (remove name (tm--atoms (car (tm--antecedents))) :key #'tm--operator :test-not #'string=)))
    (loop for atom in atoms for occurrence from 1
          when (funcall test (args1 atom)) collect occurrence)))

(defstrat tm-open__ (name test)
  (let ((occurrences (tm--occurrences name test))
        (parsed (tm--names (list name))))
    (if occurrences (then (expand parsed -1 occurrences :assert? none) (beta -1)) (skip)))
  "[taylor_models] Expands NAME in formula -1 where its term satisfies the Lisp function TEST.")

(defstrat tm-read-conditions__ ()
  (then (repeat (tm-open__ "rl_conditions" tm--has-conditions?))
        (tm-open__ "rl_condition" tm--has-condition?)
        (repeat (try (tm-expand__ ("ck_conditions") -1) (beta -1) (skip)))
        (tm-read__ -1))
  "[taylor_models] Unfolds the side conditions in formula -1, but for those of total terms.")

;;;; From a checked derivation to the goal

(defstrat tm-derived-at__ (point conditions? closing &optional (typing (ground)))
  (let ((list (tm--point point)))
    (then (forward-chain "check_rules_sound")
          (hide -2)
          (forward-chain "rl_valid_says")
          (hide -2)
          (branch (inst -1 list)
                  ((then (flatten-disjunct -1 :depth 2)
                         (if conditions?
                             (then (hide -1 -3) (tm-read-conditions__))
                             (then (hide -1 -2) (tm-read__ -1)))
                         closing)
                   typing))))
  "[taylor_models] Proves the goal from check_rules in formula -1, taken at POINT: from its
claim, or else from its side conditions. The step CLOSING finds their text in formula -1, and
TYPING proves the TCCs of POINT.")

(defun tm--index (position)
  (if (zerop position) "v_0" (format nil "v_next(~a)" (tm--index (1- position)))))

(defstrat tm-witness__ ()
  (then (forward-chain "check_exists_sound")
        (hide -2)
        (skolem -1 "tm_point!1")
        (flatten-disjunct -1 :depth 2)
        (hide -1)
        (forward-chain "rl_true_says")
        (hide -2 -3))
  "[taylor_models] Replaces check_exists in formula -1 by its claim at the point tm_point!1, in
which variable number I is ck_pick(v_I, tm_point!1). tm-read__ unfolds both.")

;;;; The commands of emitted theories

(defstep tm-rules-claim (check &key at expand)
  (then (tm-skolemize__) (lemma check) (tm-derived-at__ at nil (tm-close__ expand)))
  "[taylor_models] Proves a claim from the lemma CHECK, which says that the rules accept a
derivation of it. AT and EXPAND are as for tm-claim."
  "Proving the claim from ~a")

(defun tm--witnesses-step ()
  "The step that takes the coordinates of tm_point!1 for the variables of the goal."
  (let* ((goal (car (tm--consequents)))
         (witnesses (loop for position below (if (exists-expr? goal) (length (bindings goal)) 0)
                          collect (format nil "ck_pick(~a, tm_point!1)" (tm--index position)))))
    (if witnesses `(inst 1 ,@witnesses) '(skip))))

(defstep tm-rules-exists (check &key expand)
  (let ((choose (tm--witnesses-step)))
    (then (lemma check) (tm-witness__) choose (tm-read__ *) (tm-close__ expand)))
  "[taylor_models] Proves that some point satisfies a claim from the lemma CHECK, which says that
the rules accept a derivation of it. EXPAND is as for tm-claim."
  "Proving existence from ~a")

(defun tm--conclusion (formula)
  "FORMULA without its quantifiers and hypotheses."
  (cond ((forall-expr? formula) (tm--conclusion (expression formula)))
        ((implication? formula) (tm--conclusion (args2 formula)))
        (t formula)))

(defun tm--in-scope (at)
  "AT with 0 for each variable that PVS has left out of a TCC, which then does not depend on it."
  (let ((names (tm--skolem-names)))
    (loop for name in at collect (if (member name names :test #'string=) name "0"))))

(defstrat tm-tcc-by__ (check at expand command arguments)
  (let ((goal (tm--conclusion (car (tm--consequents)))))
    (if (tm--assumption? goal)
        (then (skosimp*) (hide -) (assert))
        (then (tm-skolemize__)
              (tm-expand-all__ expand)
              (flatten)
              (tm-numbers__)
              (let ((step `(,command ,(tm--in-scope at) ,@arguments)))
                (then (lemma check) step)))))
  "[taylor_models] Proves a TCC by COMMAND, which gets the point and the ARGUMENTS, and finds the
lemma CHECK in formula -1.")

(defstep tm-rules-tcc (check &key at expand)
  (tm-tcc-by__ check at expand tm-derived-at__ (t (tm-match__)))
  "[taylor_models] Proves a TCC of a claim from the lemma CHECK, with the arguments of
tm-rules-claim."
  "Proving a side condition from ~a")
