;;; -*- Mode: Lisp -*-
;;; Proves a goal by the checker of boxes. Stored certificates depend on how this prepares and reads.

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

(defun tm--closed-bound? (formula)
  "Whether the antecedent FORMULA says no more than the box does."
  (let ((orderings (and (not (tm--comparison? formula "<" ">")) (tm--orderings formula t))))
    (flet ((bounds? (variable end) (and (member variable *tm--variables* :test #'tc-eq) (tm--constant? end))))
      (and orderings (loop for (a . b) in orderings always (or (bounds? a b) (bounds? b a)))))))

(defun tm--box-losses (goal)
  "What is lost if formula number GOAL is taken on the box of *tm--variables*."
  (append (loop for formula in (tm--antecedents) for fnum downfrom -1
                unless (or (= fnum goal) (tm--closed-bound? formula) (tm--applies? formula 1 "real_pred"))
                collect (tm--loss "ignored, but for a closed bound that it gives: ~a" formula))
          (loop for formula in (tm--consequents) for fnum from 1
                unless (= fnum goal) collect (tm--loss "ignored, but for a closed bound that it gives: NOT (~a)" formula))
          (loop for variable in *tm--variables*
                unless (and (name-expr? variable) (tc-eq (type variable) *real*))
                collect (tm--loss "taken as any real within its bounds: ~a" variable))
          (tm--variable-losses *tm--variables*)
          (tm--type-losses #'(lambda (constant) (member constant *tm--variables* :test #'tc-eq)))
          (tm--integral-losses)))

(defun tm--attempt (fnum certificate effort print?)
  "A step that proves formula FNUM, or NIL."
  (catch 'tm--unreadable
    (let* ((*tm--variables* nil)
           (*tm--tier* 0)
           (claim (tm--read-claim fnum))
           (box (tm--read-box fnum))
           (problem (format nil "~aprove goal: ~a" (car box) (car claim)))
           (answer (and (not certificate) (tm--answer problem effort)))
           (found (or certificate (tm--certificate-in answer))))
      (unless found
        (tm--explain answer *tm--variables* (tm--box-losses fnum))
        (throw 'tm--unreadable nil))
      (unless (tm--certificate? found) (tm--give-up "that is not a certificate."))
      (when print? (format t "~&(taylor-model :certificate ~s~{ ~s~})~%" found (cdr print?)))
      `(branch (case ,(format nil "check_~a(~a, ~a, ~a)" (nth *tm--tier* *tm--tiers*)
                              (cdr box) (cdr claim) found))
               ((tm-at__ ,*tm--variables* nil ,(and (search "c_defined" (cdr claim)) t))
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

(defstrat tm-by-boxes__ (certificate effort print?)
  (then (tm-prepare__ nil)
        (let ((goals (tm--goals))
              (evident? (or (tm--fnums #'tm--rational-fact?) (tm--fnums #'tm--assumption?))))
          (tm-or-else__ (if evident? (then (tm-numbers__) (assert)) (skip))
                        (tm-attempts__ goals certificate effort print?))))
  "[taylor_models] Proves a conjunction of comparisons on a closed box.")
