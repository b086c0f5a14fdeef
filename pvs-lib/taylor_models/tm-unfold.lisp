;;; -*- Mode: Lisp -*-
;;; Prepares a sequent in the second edition: beyond tm-prepare, it unrolls recursion, takes the
;;; cases that the reader cannot, and adds what is known of integers and of powers.
;;;
;;; Every step keeps all that the sequent says, so a counterexample to a branch is one to the goal.
;;; A move is a list: the keys under which it is remembered as done, and then its step.

(in-package :pvs)

(defvar *tm--went-further* nil "Whether a term was read that the first edition takes as a variable.")

(defun tm--formulas ()
  (append (tm--antecedents) (tm--consequents)))

(defun tm--formula (fnum)
  (nth (1- (abs fnum)) (if (plusp fnum) (tm--consequents) (tm--antecedents))))

(defun tm--done? (key done)
  (member key done :test #'(lambda (a b) (if (and (expr? a) (expr? b)) (tc-eq a b) (eq a b)))))

(defun tm--closed-subterms (expr test)
  (tm--subterms expr #'(lambda (term) (and (funcall test term) (null (freevars term))))))

(defun tm--formula-move (done test step)
  "The move that takes STEP, a function of a number, on the first formula that satisfies TEST."
  (let ((fnum (car (tm--fnums #'(lambda (formula) (and (not (member formula done)) (funcall test formula)))))))
    (and fnum (list (list (tm--formula fnum)) (funcall step fnum)))))

;;;; Recursion

(defparameter *tm--largest-literal* 200)

(defun tm--literal? (expr)
  "Whether EXPR is a small number, or has the shape of its datatype written out, as (: x, y :) has."
  (let ((value (tm--rational expr)))
    (cond (value (<= (abs value) *tm--largest-literal*))
          ((and (name-expr? (tm--head expr)) (constructor? (tm--head expr)))
           (or (not (application? expr))
               (every #'(lambda (argument)
                          (or (not (compatible? (type argument) (type expr))) (tm--literal? argument)))
                      (arguments expr)))))))

(defun tm--measured (measure)
  "For each parameter of MEASURE, whether its value depends on it."
  (and (lambda-expr? measure)
       (append (loop for binding in (bindings measure)
                     collect (and (member binding (freevars (expression measure)) :key #'declaration) t))
               (tm--measured (expression measure)))))

(defun tm--unrollable? (expr)
  "Whether EXPR calls a recursive function, with literals for all that its measure depends on."
  (and (application? expr)
       (name-expr? (operator* expr))
       (def-decl? (declaration (operator* expr)))
       (let ((arguments (reduce #'append (arguments* expr)))
             (measured (tm--measured (measure (declaration (operator* expr))))))
         (and (>= (length arguments) (length measured))
              (loop for argument in arguments for position from 0
                    always (or (and measured (not (nth position measured))) (tm--literal? argument)))))))

(defun tm--unrolling-step (fnum)
  (let* ((formula (tm--formula fnum))
         (calls (tm--subterms formula #'tm--unrollable?))
         (name (id (operator* (car calls))))
         (uses (tm--subterms formula #'(lambda (expr) (and (name-expr? expr) (eq (id expr) name)))))
         (others (tm--subterms formula #'(lambda (expr) (and (application? expr) (name-expr? (operator expr))
                                                             (eq (id (operator expr)) name))))))
    (setq *tm--went-further* t)
    ;; Calls may share their operator, so a call is known by its innermost application.
    `(expand ,(string name) ,fnum
             ,(loop with first = (mapcar #'tm--first-application calls)
                    for use in uses for occurrence from 1
                    for call = (and others (eq (operator (car others)) use) (pop others))
                    when (member call first) collect occurrence))))

(defun tm--first-application (call)
  (if (application? (operator call)) (tm--first-application (operator call)) call))

(defun tm--recursion-move (done)
  (tm--formula-move done #'(lambda (formula) (tm--subterms formula #'tm--unrollable?)) #'tm--unrolling-step))

;;;; Cases

(defun tm--readable? (formula)
  (catch 'tm--unreadable (tm--formula-tree formula 0)))

(defun tm--unread-choice? (expr)
  "Whether EXPR is a CASES, an IF between records or the like, or an IF on what cannot be read."
  (or (cases-expr? expr)
      (and (branch? expr)
           (not (tc-eq (find-supertype (type expr)) *boolean*))
           (not (and (tm--real? expr) (tm--readable? (condition expr)))))))

(defun tm--choice-move (done)
  (tm--formula-move done
                    #'(lambda (formula) (tm--closed-subterms formula #'tm--unread-choice?))
                    #'(lambda (fnum)
                        (setq *tm--went-further* t)
                        (if (tm--connective? (tm--formula fnum)) (tm--splitting-step fnum) `(lift-if ,fnum)))))

(defun tm--connective? (formula)
  (or (conjunction? formula) (disjunction? formula) (implication? formula) (negation? formula)
      (branch? formula) (iff-or-boolean-equation? formula)))

(defun tm--splitting-step (fnum)
  `(then (iff ,fnum) (split ,fnum)))

(defun tm--unread-atoms (formula)
  (cond ((tm--connective? formula) (mapcan #'tm--unread-atoms (copy-list (arguments formula))))
        ((or (tm--number-kind? formula) (tm--readable? formula)) nil)
        (t (list formula))))

(defun tm--related? (a b)
  "Whether the formulas A and B are the same, or test the same value of a datatype."
  (flet ((subject (formula)
           (and (application? formula) (name-expr? (operator formula))
                (or (recognizer? (operator formula)) (equation? formula) (disequation? formula))
                (args1 formula))))
    (or (tc-eq a b) (and (subject a) (subject b) (tc-eq (subject a) (subject b))))))

(defun tm--proposition-move (done)
  "Leaving out what cannot be read loses nothing to logic, unless it occurs twice."
  (let ((atoms (mapcan #'tm--unread-atoms (tm--formulas))))
    (and (cdr atoms)
         (tm--formula-move done
                           #'(lambda (formula)
                               (and (tm--connective? formula)
                                    (some #'(lambda (atom) (> (count atom atoms :test #'tm--related?) 1))
                                          (tm--unread-atoms formula))))
                           #'tm--splitting-step))))

(defun tm--quantifier-move (done)
  "Splits a formula in which a quantifier stands under a connective."
  (tm--formula-move done
                    #'(lambda (formula) (and (tm--connective? formula) (some #'tm--quantifier? (tm--unread-atoms formula))))
                    #'tm--splitting-step))

;;;; Side conditions

(defun tm--square? (expr)
  "Whether the form of EXPR shows that it is not negative."
  (cond ((tm--rational expr) (>= (tm--rational expr) 0))
        ((tm--primitive-call? expr 2 "+") (every #'tm--square? (arguments expr)))
        ((tm--primitive-call? expr 2 "*") (tc-eq (args1 expr) (args2 expr)))
        ((tm--primitive-call? expr 2 "^") (eql (tm--rational (args2 expr)) 2))))

(defun tm--restricted (expr)
  "The operand of EXPR that must lie in a domain, unless its form shows that it does."
  (let ((operand (cond ((tm--primitive-call? expr 2 "/") (args2 expr))
                       ((tm--primitive-call? expr 2 "^")
                        (and (typep (tm--rational (args2 expr)) '(integer * -1)) (args1 expr)))
                       ((not (application? expr)) nil)
                       ((tm--from? expr "sqrt" "sqrt") (and (not (tm--square? (args1 expr))) (args1 expr)))
                       ((sixth (tm--row expr)) (args1 expr)))))
    (and operand (not (name-expr? operand)) (not (tm--constant? operand)) operand)))

(defun tm--unguarded (expr)
  "The operations in EXPR with a restricted operand that stand under no IF or binder, the innermost first."
  (cond ((record-expr? expr) (mapcan #'tm--unguarded (mapcar #'expression (assignments expr))))
        ((tuple-expr? expr) (mapcan #'tm--unguarded (exprs expr)))
        ((and (application? expr) (not (tm--connective? expr)))
         (append (tm--unguarded (argument expr)) (and (tm--restricted expr) (list expr))))))

(defun tm--folded? (expr)
  (and (name-expr? expr) (member (declaration expr) *tm--folded*)))

(defun tm--partial-move (done)
  "Splits a goal with partial operations, so that each stands unguarded in a formula of its own."
  (tm--formula-move done
                    #'(lambda (formula)
                        (and (tm--connective? formula) (member formula (tm--consequents))
                             (tm--closed-subterms formula #'(lambda (term) (or (tm--restricted term) (tm--folded? term))))))
                    #'tm--splitting-step))

(defun tm--condition (operation)
  "That the restricted operand of OPERATION lies in its domain."
  (let ((operand (tm--restricted operation)))
    (if (tm--prelude? operation)
        (make!-disequation operand (make!-number-expr 0))
        (let ((domain (domain (find-supertype (type (operator operation))))))
          (make!-conjunction* (compatible-preds *real* (if (dep-binding? domain) (type domain) domain) operand))))))

(defun tm--well-typed-step (formula)
  `(tm-or-else__ (then (hide-all-but (1 ,@(tm--fnums #'(lambda (other) (tc-eq other formula)))))
                       (typepred! ,(mapcar #'tm--restricted (tm--unguarded formula)) :all? t :implicit? t)
                       (prop)
                       (assert))
                 (fail)))

(defstrat tm-well-typed__ (formulas)
  (let ((step (tm--well-typed-step (car formulas)))) step)
  "[taylor_models] Proves formula 1, a side condition of the one of FORMULAS, from the types in that.")

(defun tm--conditions-move (done)
  "PVS has shown that the terms of the sequent are defined, so the search need not."
  (loop for formula in (tm--formulas)
        for condition = (find-if-not #'(lambda (condition) (tm--done? condition done))
                                     (mapcar #'tm--condition (tm--unguarded formula)))
        when condition
        return (list (list condition)
                     (tm--if-settled `(branch (case ,condition) ((skip) (tm-well-typed__ (,formula))))))))

(defun tm--if-settled (step)
  "STEP, or nothing if it fails."
  `(try ,step (skip) (skip)))

(defstrat tm-side-condition__ ()
  (let ((guarded (remove 1 (tm--fnums #'tm--connective?)))
        (operands (loop for call in (tm--sequent-terms #'(lambda (term) (and (application? term) (null (freevars term)))))
                        unless (tm--prelude? call) append (cons (argument call) (arguments call)))))
    (tm-or-else__ (then (if guarded (hide guarded) (skip)) (typepred! operands :all? t :implicit? t) (prop) (assert))
                  (skip)))
  "[taylor_models] Proves formula 1 if it is a TCC of a call that stands unguarded in the sequent.")

;;;; Equations between records

(defun tm--compound-equation? (expr)
  (and (or (equation? expr) (disequation? expr)) (tm--compound? (args1 expr))))

(defun tm--extensionality (type)
  "That two values of TYPE are equal just if their components are."
  (let* ((bindings (loop for id in '(|tm_left| |tm_right|) collect (make-bind-decl id type)))
         (sides (mapcar #'make-variable-expr bindings)))
    (make!-forall-expr bindings
                       (make!-iff (apply #'make!-equation sides)
                                  (make!-conjunction* (apply #'mapcar #'make!-equation
                                                             (mapcar #'tm--components sides)))))))

(defun tm--decomposing-step (equation formula)
  (let ((sides (arguments equation)))
    `(branch (case ,(tm--extensionality (find-supertype (apply #'compatible-type (mapcar #'type sides)))))
             ((branch (instantiate -1 ,sides)
                      ((then (replace -1) (delete -1))
                       (tm-well-typed__ (,formula))))
              (then (hide-all-but 1) (skolem! 1) (prop)
                    (tm-or-else__ (assert) (tm-or-else__ (apply-extensionality 1 :hide? t) (fail))))))))

(defun tm--equations-move (done)
  "An equation is done only in its formula: expanding a /= may bring it back in another."
  (loop for fnum in (tm--fnums #'identity)
        for formula = (tm--formula fnum)
        for tried = (loop for key in done when (and (consp key) (eq (car key) formula)) collect (cdr key))
        for equation = (find-if-not #'(lambda (equation) (tm--done? equation tried))
                                    (tm--closed-subterms formula #'tm--compound-equation?))
        when equation
        return (cond ((and (tm--connective? formula) (not (member formula done))
                           (tm--closed-subterms equation #'tm--restricted))
                      (list (list formula) (tm--splitting-step fnum)))
                     ((disequation? equation) (list (list (cons formula equation)) `(tm-expand__ ("/=") ,fnum)))
                     (t (list (list (cons formula equation))
                              (tm--if-settled (tm--decomposing-step equation formula)))))))

;;;; Types

(defun tm--numeric? (expr)
  "Whether EXPR is a real, or a record or a tuple of such."
  (or (tm--real? expr) (and (tm--compound? expr) (every #'tm--numeric? (tm--components expr)))))

(defun tm--with-owners (expr)
  (cons expr (and (tm--component? expr) (tm--with-owners (argument expr)))))

(defun tm--telling-terms (expr)
  "Those of EXPR and its components whose types count even if the sequent does not hold them."
  (append (and (subtype? (type expr)) (tm--telling? (type expr)) (list expr))
          (and (tm--compound? expr) (mapcan #'tm--telling-terms (tm--components expr)))))

(defun tm--read-variables ()
  (let ((*tm--skipped* nil))
    (loop for formula in (tm--formulas) append (tm--tree-variables (tm--formula-tree formula 1)))))

(defun tm--types-move (done)
  (let* ((read (mapcan #'tm--with-owners (tm--read-variables)))
         (owners (remove-if-not #'name-expr? (append read (tm--givens))))
         (terms (remove-duplicates (append read (mapcan #'tm--telling-terms owners)) :test #'tc-eq :from-end t))
         (new (remove-if #'(lambda (term) (or (tc-eq (judgement-types+ term) (list *real*)) (tm--done? term done)))
                         terms)))
    (and new (list new `(branch (typepred! ,new :all? t) ((skip) (tm-side-condition__)))))))

;;;; Powers

(defun tm--variable-power? (expr)
  (and (tm--primitive-call? expr 2 "^") (not (tm--rational (args2 expr)))))

(defun tm--shift (power other)
  "The small integer by which the exponent of POWER exceeds that of OTHER, if they have one base."
  (and (tc-eq (args1 power) (args1 other))
       (let ((difference (tm--combined "-" (mapcar #'tm--text-signature (list (args2 power) (args2 other))))))
         (loop for shift from (- *tm--largest-literal*) to *tm--largest-literal*
               when (= difference (mod shift *tm--prime*)) return shift))))

(defun tm--powers-move (done)
  "A power with a variable exponent is a variable. It is tied to another, or else to exp and ln."
  (let* ((powers (remove-if-not #'tm--variable-power? (tm--read-variables)))
         (new (find-if-not #'(lambda (power) (tm--done? (argument power) done)) powers))
         (near (and new (find-if #'(lambda (power) (and (tm--done? (argument power) done) (tm--shift new power)))
                                 powers))))
    (when new
      (setq *tm--went-further* t)
      (list (list (argument new))
            `(then (lemma "tm_power")
                   (instantiate -1 (,(args2 new) ,(args1 new)))
                   ,@(and near `((lemma "tm_power_shift")
                                 (instantiate -1 (,(args2 new) ,(args2 near)
                                                  ,(format nil "~d" (tm--shift new near)) ,(args1 new))))))))))

;;;; Integers

(defun tm--whole-term? (expr)
  "Whether EXPR is an integer, and no IF, whose cases the search takes anyway."
  (and (some #'(lambda (type) (subtype-of? type *integer*)) (judgement-types+ expr))
       (not (tm--subterms expr #'branch?))))

(defun tm--gaps (formula true?)
  "Pairs (a b) of integers such that FORMULA, with the truth TRUE? or else :either, may say a < b."
  (cond ((tm--connective? formula) (mapcan #'(lambda (part) (tm--gaps part :either)) (copy-list (arguments formula))))
        ((and (tm--comparison? formula "<" "<=" ">" ">=" "=" "/=")
              (every #'tm--whole-term? (arguments formula))
              (notevery #'tm--listed? (let ((*tm--skipped* nil)) (tm--tree-variables (tm--formula-tree formula 1))))
              (not (eq true? (not (tm--applies? formula 2 "<" ">" "/=")))))
         (append (and (not (tm--applies? formula 2 ">" "<=")) (list (arguments formula)))
                 (and (not (tm--applies? formula 2 "<" ">=")) (list (reverse (arguments formula))))))))

(defun tm--gaps-move (done)
  "No integer lies between a and a + 1."
  (let ((gaps (and (not (member :gaps done))
                   (append (loop for formula in (tm--antecedents) append (tm--gaps formula t))
                           (loop for formula in (tm--consequents) append (tm--gaps formula nil))))))
    (and gaps
         (list '(:gaps)
               `(then ,@(loop for gap in (remove-duplicates gaps :test #'tc-eq)
                              collect `(then (lemma "tm_gap") (instantiate -1 ,gap))))))))

;;;; Definitions that may be better left folded

(defun tm--definitions (exprs &optional found)
  "The definitions that unfolding EXPRS meets, after those FOUND already."
  (dolist (name (tm--subterms exprs #'tm--unfoldable?) found)
    (unless (member (declaration name) found)
      (setq found (tm--definitions (definition (declaration name)) (cons (declaration name) found))))))

(defun tm--intricate? (decl)
  "Whether DECL is a real function that takes a root or a quotient, itself or through others."
  (and (funtype? (find-supertype (type decl)))
       (subtype-of? (range (find-supertype (type decl))) *real*)
       (some #'(lambda (used) (tm--subterms (definition used) #'tm--restricted))
             (tm--definitions (definition decl) (list decl)))))

(defun tm--intricate-definitions ()
  (remove-if-not #'tm--intricate? (tm--definitions (tm--formulas))))

;;;; The loop

;; The first that applies is taken.
(defparameter *tm--moves*
  '(tm--recursion-move tm--choice-move tm--quantifier-move tm--proposition-move
    tm--equations-move tm--partial-move tm--conditions-move tm--types-move tm--powers-move tm--gaps-move))

(defparameter *tm--most-moves* 400 "On one branch.")

(defun tm--next-move (done left)
  (let* ((*tm--edition* 2)
         (move (some #'(lambda (find) (funcall find done)) *tm--moves*)))
    (cond ((null move) nil)
          ((plusp left) move)
          (t (pushnew "the sequent is too large to unfold in full" *tm--losses* :test #'string=) nil))))

(defstrat tm-prepare-fully__ (&optional done (left nil))
  (then (tm-open-sequent__)
        (tm-normalize__)
        (tm-factorials__)
        (tm-open-sequent__)
        (let ((allowed (or left *tm--most-moves*))
              (move (tm--next-move done allowed))
              (step (cadr move))
              (all (append (car move) done))
              (next (1- allowed)))
          (if move (then step (tm-prepare-fully__ all next)) (tm-guard__))))
  "[taylor_models] Takes moves but those that are DONE, at most LEFT of them, until none applies.")
