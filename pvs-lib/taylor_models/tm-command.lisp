;;; -*- Mode: Lisp -*-
;;; The command taylor-model, which asks tm2pvs for a certificate.

(in-package :pvs)

(defun tm--certificate? (text)
  "Whether TEXT has only numbers and the constructors of certificates, so that evaluating it
can do nothing but build one."
  (let ((words (uiop:split-string text :separator "(), /^*.-")))
    (and (every #'(lambda (word)
                    (or (every #'digit-char-p word)
                        (member word '("setting" "mesh_whole" "mesh_bisect" "on_piece" "on_cut" "on_each"
                                       "by_terms" "by_halves" "by_face" "TRUE" "FALSE")
                                :test #'string=)))
                words)
         (= (count #\( text) (count #\) text)))))

(defun tm--with-names (message)
  (loop for variable in *tm--variables* for position from 0
        do (setq message (replace-all-str message (tm--variable-name position) (tm--text variable))))
  message)

(defun tm--ask (problem effort)
  "The certificate that tm2pvs finds for the .tm text PROBLEM."
  (let* ((answer (ignore-errors
                   (uiop:run-program (list "tm2pvs" "certify" "--effort" (format nil "~d" effort))
                                     :input (list problem) :output :lines :ignore-error-status t)))
         (status (car answer)))
    (cond ((null status) (tm--give-up "tm2pvs gave no answer. Is it on the PATH?"))
          ((and (string= status "certificate") (cadr answer)) (cadr answer))
          (t (tm--give-up "~a: ~a" status (tm--with-names (format nil "~{~a~^ ~}" (cdr answer))))))))

(defun tm--attempt (fnum certificate effort print?)
  "A step that proves formula FNUM, or NIL."
  (catch 'tm--unreadable
    (let* ((*tm--variables* nil)
           (*tm--tier* 0)
           (claim (tm--read-claim fnum))
           (box (tm--read-box fnum))
           (found (or certificate (tm--ask (format nil "~aprove goal: ~a" (car box) (car claim)) effort))))
      (unless (tm--certificate? found) (tm--give-up "that is not a certificate."))
      (when print? (format t "~&(taylor-model :certificate ~s)~%" found))
      `(branch (case ,(format nil "check_~a(~a, ~a, ~a)" (nth *tm--tier* *tm--tiers*)
                              (cdr box) (cdr claim) found))
               ((tm-at__ ,(mapcar #'tm--text *tm--variables*) nil ,(and (search "c_defined" (cdr claim)) t))
                (eval-formula 1 :quiet? t)
                (then (hide-all-but 1) (tm-tcc$)))))))

(defun tm--goals ()
  "The formulas that may be the claim: the consequents, then those comparisons among the
antecedents that do more than bound a variable, and last those that say a = b."
  (flet ((antecedents (test) (remove-if #'plusp (tm--fnums test)))
         (plain? (expr)
           (or (name-expr? expr) (tm--constant? expr)
               (and (tm--applies? expr 1 "abs") (name-expr? (args1 expr))))))
    (append (loop for fnum from 1 to (length (tm--consequents)) collect fnum)
            (antecedents #'(lambda (formula)
                             (and (tm--comparison? formula "<" "<=" ">" ">=")
                                  (notevery #'plain? (arguments formula)))))
            (antecedents #'(lambda (formula) (tm--comparison? formula "="))))))

(defstrat tm-attempts__ (fnums certificate effort print?)
  (if fnums
      (let ((step (or (tm--attempt (car fnums) certificate effort print?) '(skip)))
            (others (cdr fnums)))
        (tm-or-else__ step (tm-attempts__ others certificate effort print?)))
      (skip))
  "[taylor_models] Tries each of FNUMS as the claim.")

(defun tm--redex? (expr)
  (or (and (application? expr) (lambda-expr? (operator expr)))
      (and (typep expr 'field-application) (record-expr? (argument expr)))))

(defstrat tm-prepare__ (seen)
  (then (if (or (some #'forall-expr? (tm--consequents)) (some #'exists-expr? (tm--antecedents)))
            (skosimp* :preds? t)
            (skip))
        (flatten)
        (if (tm--sequent-terms #'tm--redex?) (beta) (skip))
        (let ((constants (tm--sequent-terms
                          #'(lambda (expr) (and (name-expr? expr) (const-decl? (declaration expr))
                                                (tm--real? expr) (not (tm--known expr))
                                                (not (tm--expandable? expr))))))
              (new (set-difference (mapcar #'tm--text constants) seen :test #'string=))
              (typed (if new (cons 'typepred new) '(skip)))
              (all (append new seen))
              (names (remove-duplicates (mapcar #'tm--operator (tm--sequent-terms #'tm--expandable?))
                                        :test #'string=)))
          (if new
              (then typed (tm-prepare__ all))
              (try (tm-expand__ names) (tm-prepare__ seen) (skip)))))
  "[taylor_models] Skolemizes, adds the types of constants, and expands the user's definitions.")

(defstep taylor-model (&key certificate (effort 1) print?)
  (tm-or-else__
   (then (tm-prepare__ nil)
         (let ((goals (tm--goals))
               (evident? (or (tm--fnums #'tm--rational-fact?)
                             (tm--fnums #'tm--assumption?))))
           (tm-or-else__ (if evident? (then (tm-numbers__) (assert)) (skip))
                         (tm-attempts__ goals certificate effort print?))))
   (skip-msg "taylor-model did not prove the goal."))
  "[taylor_models] Proves inequalities over the reals with Taylor models.

The goal is a comparison (<, <=, >, >=, /=), x ## [|a, b|], or a conjunction of
these, over + - * / ^ ^^ abs min max sqrt exp ln sin cos tan asin acos atan sinh
cosh tanh pi e and Integral. TCCs of these functions are such goals too. Other
definitions are expanded, and any term that remains counts as a variable. Each
variable needs constant bounds: from inequalities, ##, abs(x) <= c, or its type.

The program tm2pvs, which must be on the PATH, searches for a certificate, and the
proved checker verifies it: tm2pvs is not trusted. If the goal is false, the command
prints a counterexample. It either finishes the proof or changes nothing.

EFFORT multiplies the budget of the search. With PRINT? set to t, the command prints
a step that holds the CERTIFICATE, and so proves the goal again without tm2pvs."
  "Proving the goal with Taylor models")
