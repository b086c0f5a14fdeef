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

;;;; Systems that check_control takes

(defparameter *tm--control-text*
  '("fl_opens_text" "fl_acts_text" "fl_fed_text" "fl_ends_text" "fl_during_text" "fl_begins_text" "fl_starts_text"
    "fl_follows_text" "fl_linked_text" "fl_joined_text" "fl_continuous_text" "fl_fields_text" "fl_initials_text"
    "fl_held_text" "fl_admitted?" "fl_sampling?" "fl_between_samples?" "fl_between_breaks?" "fl_values_at"
    "fl_states" "fl_pick"))

(defstrat tm-control-unfold__ (fnum)
  (let ((names *tm--control-text*))
    (repeat (try (tm-expand__ names fnum) (beta fnum) (skip))))
  "[taylor_models] Unfolds what formula FNUM says of a solution, down to its terms.")

(defstrat tm-control-read__ (expand)
  (then (tm-control-unfold__ 1) (tm-read__ 1) (tm-close__ expand))
  "[taylor_models] Unfolds formula 1, and finds it among the hypotheses.")

(defstrat tm-control-always__ (expand)
  (let ((kept (cons 1 (remove-if #'plusp (tm--fnums #'forall-expr?)))))
    (then (hide-all-but kept) (skolem 1 "tm_time!1") (inst - "tm_time!1") (tm-control-read__ expand)))
  "[taylor_models] Proves that something holds at all times from the hypothesis that says so.")

(defstrat tm-control-premise__ (expand)
  (let ((goal (car (tm--consequents)))
        (step (cond ((forall-expr? goal) `(tm-control-always__ ,expand))
                    ((tm--applies? goal 4 "fl_solvable?") '(eval-formula 1 :quiet? t))
                    ((tm--subterms goal #'(lambda (part) (tm--applies? part 1 "ck_position")))
                     '(then (hide-all-but 1) (repeat (expand "ck_position"))))
                    (t `(then (tm-hide__ tm--equations?) (hide-all-but (- 1)) (tm-control-read__ ,expand))))))
    step)
  "[taylor_models] Proves formula 1, a hypothesis of check_control_says or check_control_exists.")

(defstrat tm-control-at__ (point states held inputs expand conditions?)
  (let ((terms (append (mapcar #'tm--solution (list states held inputs))
                       (list (tm--point point)
                             (tm--index (tm--rational (third (arguments (car (tm--antecedents)))))))))
        (instantiate `(inst -1 ,@terms)))
    (then (forward-chain "check_control_says")
          (hide -2)
          (branch instantiate
                  ((branch (split -1)
                           ((then (flatten-disjunct -1 :depth 2)
                                  (tm-hide__ tm--equations?)
                                  (if conditions?
                                      (then (hide -1 -3) (tm-read-conditions__))
                                      (then (hide -1 -2) (tm-read__ -1)))
                                  (tm-close__ expand))
                            (tm-control-premise__ expand)))
                   (ground)))))
  "[taylor_models] Proves the goal from check_control in formula -1: from its claim, or else from
its side conditions.")

(defstrat tm-control-ends__ (point region?)
  (let ((parts (arguments (car (tm--antecedents))))
        (domain (if region? (second parts) (second (arguments (fifth parts)))))
        (digits (sixth parts))
        (list (tm--point point)))
    (then (hide -1)
          (lemma "check_control_ends")
          (branch (inst -1 domain digits list)
                  ((spread (split -1 :depth 1)
                           ((then (flatten-disjunct -1 :depth 1) (hide -1) (tm-read-conditions__) (tm-match__))
                            (eval-formula 1 :quiet? t)))
                   (ground)))))
  "[taylor_models] Proves the goal from the side conditions of the domain of check_control in
formula -1, or of its parameters' region.")

(defstep tm-control-claim (check &key at states held inputs expand)
  (then (tm-skolemize__) (flatten -) (lemma check) (tm-control-at__ at states held inputs expand nil))
  "[taylor_models] Proves a claim about the solutions of a system from the lemma CHECK, which says
that check_control accepts it. AT gives the values of its variables, and then of its calls. STATES,
HELD and INPUTS are the functions. EXPAND is as for tm-claim."
  "Proving the claim from ~a")

(defstep tm-control-tcc (check &key at states held inputs expand region?)
  (let ((goal (tm--conclusion (car (tm--consequents)))))
    (if (tm--assumption? goal)
        (then (skosimp*) (hide -) (assert))
        (then (tm-skolemize__)
              (tm-expand-all__ expand)
              (flatten)
              (tm-numbers__)
              (let ((point (tm--terms-in-scope (substitute "0" "_" at :test #'string=) states))
                    (solved? (and (not region?) (some #'tm--equations? (tm--antecedents)))))
                (if solved?
                    (then (lemma check) (tm-control-at__ point states held inputs expand t))
                    (tm-or-else__ (then (tm-hide__ forall-expr?) (tm-match__))
                                  (then (lemma check) (tm-control-ends__ point region?))))))))
  "[taylor_models] Proves a TCC of a lemma about solutions, with the arguments of its own command.
REGION? says that its hypothesis is the region of the parameters, and not the claim's domain."
  "Proving a side condition from ~a")

(defstrat tm-control-solved__ (expand)
  (then (if (forall-expr? (car (tm--consequents)))
            (then (hide -2) (skolem 1 "tm_time!1") (inst -2 "tm_time!1"))
            (hide -3))
        (merge-fnums (-1 -2))
        (hide-all-but (-1 1))
        (tm-control-unfold__ -1)
        (tm-read-conditions__)
        (tm-close__ expand))
  "[taylor_models] Proves formula 1 from what check_control_exists says of its solution.")

(defstep tm-control-solution (check &key at states held inputs expand)
  (let ((given (list (tm--solution inputs) (tm--point at)
                     (princ-to-string (length states)) (princ-to-string (length held))))
        (instantiate `(inst -1 ,@given))
        (witnesses `(inst 1 ,@(loop for i below (length states) collect (format nil "tm_states!1(~a)" i))
                          ,@(loop for i below (length held) collect (format nil "tm_held!1(~a)" i)))))
    (then (tm-skolemize__)
          (flatten -)
          (lemma check)
          (forward-chain "check_control_exists")
          (hide -2)
          (branch instantiate
                  ((branch (split -1)
                           ((then (hide-all-but (-1 1))
                                  (skolem -1 ("tm_states!1" "tm_held!1"))
                                  (repeat (expand "fl_table" -1))
                                  (flatten-disjunct -1 :depth 2)
                                  (branch witnesses ((then (split 1) (tm-control-solved__ expand)) (ground))))
                            (then (hide 2) (tm-control-premise__ expand))))
                   (ground)))))
  "[taylor_models] Proves that a system has a solution, from the lemma CHECK about a claim of it.
Of STATES and HELD only the lengths count. The other arguments are as for tm-control-claim."
  "Proving that a solution exists, from ~a")

(defstrat tm-control-there__ (expand)
  (then (beta) (bddsimp) (tm-hide__ forall-expr?) (tm-expand-all__ expand) (tm-expand-all__ ("##")) (ground))
  "[taylor_models] Proves the goal from instances of a lemma about a range of times.")

(defstrat tm-control-crossing__ (lo hi expand)
  (let ((goal (car (tm--consequents)))
        (equations (reduce #'min (tm--fnums #'tm--equations?)))
        (step (cond ((disjunction? goal)
                     `(then (hide 2) (inst-cp "tm_around" ,lo) (inst "tm_around" ,hi) (tm-control-there__ ,expand)))
                    ((not (forall-expr? goal)) '(eval-formula 1 :quiet? t))
                    ((tm--subterms goal #'(lambda (part) (tm--applies? part 2 "fl_joined_text")))
                     `(then (hide 2) (skolem 1 "tm_time!1") (inst-cp ,equations "tm_time!1")
                            (inst "tm_around" "tm_time!1") (tm-control-unfold__ 1) (tm-control-there__ ,expand)))
                    (t `(then (hide-all-but 1) (skolem 1 "tm_time!1") (beta) (tm-control-read__ ,expand))))))
    step)
  "[taylor_models] Proves formula 1, a hypothesis of fl_crossing.")

(defstep tm-control-passage (around &key at states held inputs expand range zero)
  (let ((instantiate `(inst -1 ,@states ,@held ,@inputs ,@at))
        (lo (first range))
        (hi (second range))
        (crossing `(inst -1 ,(tm--solution states) ,(first zero) ,(tm--point (substitute "0" "_" at :test #'string=))
                         ,(second zero) ,lo ,hi)))
    (then (tm-skolemize__)
          (flatten -)
          (lemma around)
          instantiate
          (label "tm_around" -1)
          (if zero
              (then (lemma "fl_crossing")
                    (branch crossing
                            ((branch (split -1)
                                     ((then (skolem -1 "tm_time!1") (inst "tm_around" "tm_time!1")
                                            (inst 1 "tm_time!1") (tm-control-there__ expand))
                                      (tm-control-crossing__ lo hi expand)))
                             (ground))))
              (then (inst "tm_around" lo) (inst 1 lo) (tm-control-there__ expand)))))
  "[taylor_models] Proves that each solution meets a claim at some time of RANGE, from the lemma
AROUND about all of those times. ZERO has what changes its sign there, as a term and as a function.
In AT, an underscore stands for the time."
  "Proving that there is such a time, from ~a")
