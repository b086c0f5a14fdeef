;;; -*- Mode: Lisp -*-
;;; The command taylor-model.

(in-package :pvs)

(defun tm--rules? ()
  "Whether the theory imports what the rules need."
  (get-declarations '|tm_whole_number|))

(defun tm--start (fnums)
  (setq *tm--notes* nil *tm--found* nil *tm--left* nil *tm--answers* nil *tm--went-further* nil *tm--folded* nil
        *tm--losses* (and fnums (list (format nil "ignored: the formulas other than ~{~a~^ ~}" (flatten-list fnums))))))

(defun tm--limit (fnums)
  "A step that hides all formulas but FNUMS. If they name no consequent, the consequents stay."
  (if fnums
      (let ((chosen (gather-fnums (s-forms *goal*) (flatten-list fnums) nil #'always-true)))
        `(hide-all-but ,(if (some #'plusp chosen) chosen (cons '+ chosen))))
      '(skip)))

(defstrat tm-failed__ (command &optional explain?)
  (let ((printed (tm--print-notes command))
        (shown (when (and explain? *tm--left*) (format t "~&~a" *tm--left*)))
        (message (format nil "~a did not prove the goal." command)))
    (skip-msg message))
  "[taylor_models] Says why COMMAND failed, and with EXPLAIN? on what problem.")

(defstrat tm-second-attempt__ (certificate effort print?)
  (let ((rules? (tm--rules?))
        (noted (if rules?
                   (setq *tm--notes* nil *tm--found* nil)
                   (tm--note "import taylor_models@strategies for more than comparisons on a closed box."))))
    (if rules? (tm-by-rules__ certificate effort print?) (skip)))
  "[taylor_models] Tries the rules, which then explain a failure, if the theory has them.")

;; To the rules a rounded value is a variable, which may be enough.
(defstrat tm-beside-floats__ (certificate effort print?)
  (let ((notes *tm--notes*)
        (left *tm--left*)
        (folded (setq *tm--folded* (loop for name in '(|round64| |round32| |ulp64| |ulp32| |libm64| |libm32|)
                                         append (get-declarations name))))
        (hopeful? (and (tm--rules?) (notany #'(lambda (note) (eql (search "refuted" note) 0)) notes))))
    (tm-or-else__ (if hopeful? (tm-branches__ certificate effort print? 0) (skip))
                  (let ((kept (when notes (setq *tm--notes* notes *tm--left* left)))) (skip))))
  "[taylor_models] Tries the rules on a goal about floats. What has been said of it stands.")

(defun tm--attempts (certificate effort print?)
  (flet ((by (strategy) (list strategy certificate effort print?)))
    (cond ((tm--for-floats? certificate) (by 'tm-by-floats__))
          ((tm--for-rules? certificate) (by (if (tm--float-goal?) 'tm-beside-floats__ 'tm-second-attempt__)))
          (certificate (by 'tm-by-boxes__))
          ((tm--float-goal?) `(tm-or-else__ ,(by 'tm-by-floats__) ,(by 'tm-beside-floats__)))
          (t `(tm-or-else__ ,(by 'tm-by-boxes__) ,(by 'tm-second-attempt__))))))

(defstep taylor-model (&key certificate (effort 1) print? explain? &rest fnums)
  (let ((started (tm--start fnums))
        (limit (tm--limit fnums))
        (others (tm--attempts certificate effort (and print? (cons t fnums))))
        (by-flow `(tm-by-flow__ ,effort))
        ;; The second flow asks nothing new, and has the last word on a failure.
        (attempts (if certificate others `(tm-or-else__ ,by-flow (tm-or-else__ ,others ,by-flow)))))
    (tm-or-else__ (then limit attempts) (tm-failed__ "taylor-model" explain?)))
  "[taylor_models] Proves claims over the reals with Taylor models.

It reads comparisons, =, x ## [|a, b|], the connectives, IF, COND, LET and EXISTS,
over + - * / ^ ^^ abs min max floor ceiling sign sqrt exp ln, the trigonometric and
hyperbolic functions and their inverses, atan2, pi, e and integrals. TCCs of these
functions are such goals too. Other definitions are expanded, those of vectors
included, recursion over literals is unrolled, and CASES are taken. Any term that
remains counts as a variable. If the theory imports check_floats, it also reads
round64, float64?, finite64?, ulp64 and the same for 32.

With taylor_models@check_control imported, it also proves claims about the solutions
of differential equations, whose hypotheses have the form that tm2pvs writes.

It uses every formula that it can read, and the types of the variables. FNUMS limits
it to those formulas; if they name no consequent, it keeps the consequents.

The program tm2pvs, which must be on the PATH, searches for a certificate, and the
proved checker verifies it: tm2pvs is not trusted. The command either finishes the
proof or changes nothing. It says refuted, with a counterexample, only if it has read
the whole sequent. Otherwise it names what it could not read.

EFFORT multiplies the budget of the search. With PRINT? set to t, the command prints
a step that holds the CERTIFICATE, and so proves the goal again without tm2pvs. With
EXPLAIN? set to t, a failure also prints the problem that is left, as a .tm file."
  "Proving the goal with Taylor models")
