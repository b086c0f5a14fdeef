;;; -*- Mode: Lisp -*-
;;; The commands that lead from a checked flow to a lemma about the user's own functions.

(in-package :pvs)

;;;; Reading the sequent

(defun tm--equations? (formula)
  "Whether FORMULA is the hypothesis that the differential equations hold at all times."
  (and (forall-expr? formula)
       (tm--subterms formula #'(lambda (part) (tm--applies? part 2 "derivable?")))))

(defun tm--solution (names)
  (reduce #'(lambda (name rest) (format nil "cons[[real -> real]](~a, ~a)" name rest))
          names :from-end t :initial-value "null[[real -> real]]"))

(defun tm--runs (text)
  "TEXT in pieces, each of which is a whole name or number, or what stands between two."
  (flet ((in-name? (char) (or (alphanumericp char) (find char "_?!"))))
    (when (plusp (length text))
      (let ((end (funcall (if (in-name? (char text 0)) #'position-if-not #'position-if) #'in-name? text)))
        (cons (subseq text 0 end) (and end (tm--runs (subseq text end))))))))

(defun tm--terms-in-scope (at functions)
  "AT with 0 for each variable or function that PVS has left out of a TCC, also in the time of a call."
  (let ((names (tm--skolem-names)))
    (flet ((absent? (run) (and (find #\! run) (not (member run names :test #'string=)))))
      (loop for text in at
            for runs = (tm--runs text)
            collect (if (some #'absent? (intersection runs functions :test #'string=))
                        "0"
                        (format nil "~{~a~}" (substitute-if "0" #'absent? runs)))))))

;;;; The hypotheses of check_flow_says

(defstrat tm-flow-read__ (expand)
  (then (repeat (try (tm-expand__ ("fl_begins_text" "fl_moves_text" "fl_starts_text" "fl_follows_text"
                                   "fl_linked_text" "fl_states" "fl_pick")
                                  1)
                     (beta 1)
                     (skip)))
        (tm-read__ 1)
        (tm-close__ expand))
  "[taylor_models] Unfolds what formula 1 says of a solution, and finds it among the hypotheses.")

(defstrat tm-flow-moves__ (expand)
  (let ((kept (cons 1 (tm--fnums #'tm--equations?))))
    (then (hide-all-but kept)
          (skolem 1 "tm_time!1")
          (inst -1 "tm_time!1")
          (tm-flow-read__ expand)))
  "[taylor_models] Proves that the equations hold at all times from the hypothesis that says so.")

;;;; From a checked flow to the goal

(defstrat tm-flow-at__ (point functions expand conditions?)
  (let ((list (tm--point point))
        (solution (tm--solution functions))
        (first-call (tm--index (tm--rational (second (arguments (car (tm--antecedents))))))))
    (then (forward-chain "check_flow_says")
          (hide -2)
          (branch (inst -1 solution list first-call)
                  ((spread (split -1)
                           ((then (flatten-disjunct -1 :depth 2)
                                  (tm-hide__ tm--equations?)
                                  (if conditions?
                                      (then (hide -1 -3) (tm-read-conditions__))
                                      (then (hide -1 -2) (tm-read__ -1)))
                                  (tm-close__ expand))
                            (then (hide-all-but 1) (repeat (expand "ck_position")))
                            (then (hide-all-but 1) (tm-flow-read__ expand))
                            (then (tm-hide__ tm--equations?) (hide-all-but (- 1)) (tm-flow-read__ expand))
                            (tm-flow-moves__ expand)))
                   (ground)))))
  "[taylor_models] Proves the goal from check_flow in formula -1, taken at POINT and FUNCTIONS:
from its claim, or else from its side conditions.")

(defstrat tm-flow-ends__ (point)
  (let ((list (tm--point point)))
    (then (forward-chain "check_flow_ends")
          (hide -2)
          (branch (inst -1 list)
                  ((spread (split -1 :depth 1)
                           ((then (flatten-disjunct -1 :depth 1) (hide -1) (tm-read-conditions__) (tm-match__))
                            (eval-formula 1 :quiet? t)))
                   (ground)))))
  "[taylor_models] Proves the goal from the side conditions of the domain of check_flow in formula -1.")

;;;; The commands of emitted theories

(defstep tm-flow-claim (check &key at functions expand)
  (then (tm-skolemize__) (flatten -) (lemma check) (tm-flow-at__ at functions expand nil))
  "[taylor_models] Proves a claim about the solutions of a system from the lemma CHECK, which
says that check_flow accepts it. AT gives the values of its variables, and then of its calls.
FUNCTIONS are the solutions, in the order of their equations. EXPAND is as for tm-claim."
  "Proving the claim from ~a")

(defstep tm-flow-tcc (check &key at functions expand)
  (let ((goal (tm--conclusion (car (tm--consequents)))))
    (if (tm--assumption? goal)
        (then (skosimp*) (hide -) (assert))
        (then (tm-skolemize__)
              (tm-expand-all__ expand)
              (flatten)
              (tm-numbers__)
              (let ((point (tm--terms-in-scope at functions))
                    (solved? (some #'tm--equations? (tm--antecedents))))
                (if solved?
                    (then (lemma check) (tm-flow-at__ point functions expand t))
                    (tm-or-else__ (tm-match__) (then (lemma check) (tm-flow-ends__ point))))))))
  "[taylor_models] Proves a TCC of such a claim, with the arguments of tm-flow-claim. One of the
claim or of the domain follows from CHECK, and one of an equation from the conditions before it."
  "Proving a side condition from ~a")
