;;; -*- Mode: Lisp -*-
;;; Brings a sequent to the form that tm-terms reads.

(in-package :pvs)

;;;; Definitions

;; Each entry: a theory of the prelude, and its definitions that are worth expanding.
(defparameter *tm--prelude-definitions*
  '(("function_props" "o" "O" "∘") ("real_defs" "sgn") ("floor_ceil" "fractional") ("mod" "mod")
    ("modulo_arithmetic" "mod") ("identity" "id" "I" "identity") ("sets" "member") ("xor_def" "XOR")
    ("restrict" "restrict")))

(defvar *tm--folded* nil "The definitions that this attempt takes as variables.")

(defun tm--unfoldable? (expr)
  (and (name-expr? expr)
       (not (member (declaration expr) *tm--folded*))
       (const-decl? (declaration expr))
       (not (def-decl? (declaration expr)))
       (definition (declaration expr))
       (if (tm--prelude? expr)
           (some #'(lambda (entry) (apply #'tm--from? expr entry)) *tm--prelude-definitions*)
           (not (or (tm--primitive? expr) (tm--assumption? expr))))))

(defun tm--qualified (names)
  "NAMES with their theories, so that expanding the power of a function leaves that of a number."
  (loop for name in (remove-duplicates names :key #'declaration)
        collect (copy name 'mod-id (id (module-instance name)) 'actuals nil 'library nil)))

(defun tm--unfolded (expr)
  "EXPR as tm-normalize__ would leave it, for what is not in the sequent yet."
  (let* ((reduced (beta-reduce expr))
         (names (tm--qualified (tm--subterms reduced #'tm--unfoldable?)))
         (expanded (let ((*assert-flag* 'none) (*max-occurrence* 0) (*count-occurrences* 0)
                         (*if-simplifies* nil) (*dependent-decls* nil) (*names-from-symbols* nil)
                         (*expand-in-actuals?* nil))
                     (declare (special *max-occurrence* *count-occurrences* *if-simplifies*
                                       *names-from-symbols* *expand-in-actuals?*))
                     (expand-defn names reduced nil))))
    (if (eq expanded reduced) reduced (tm--unfolded expanded))))

;;;; Functions that the checker knows by another spelling

(defun tm--integrands ()
  (loop for integral in (tm--sequent-terms
                         #'(lambda (expr) (and (tm--applies? expr 3 "Integral" "Integrable?") (tm--known expr))))
        collect (third (arguments integral))))

(defun tm--needs-guard? (integrand)
  (let ((tree (catch 'tm--unreadable (tm--integrand-tree integrand))))
    (and tree (not (tm--guarded? integrand)) (not (tm--total? tree)))))

(defun tm--respellings ()
  "The lemmas of strategy_lemmas that the sequent needs before its definitions are expanded."
  (flet ((uses? (theory name) (tm--sequent-terms #'(lambda (expr) (tm--from? expr theory name)))))
    (cond ((uses? "atan2" "atan2") '("tm_reads_atan2"))
          ((uses? "integral_def" "integral") '("tm_reads_integral"))
          ((uses? "integral_def" "integrable?") '("tm_reads_integrable"))
          ((notevery #'lambda-expr? (tm--integrands)) '("tm_integral_applies" "tm_integrable_applies")))))

(defstrat tm-respell__ (lemmas)
  (let ((steps (cons 'then (loop for name in lemmas
                                 append `((lemma ,name) (replace -1 :hide? t) (tm-drop-equation__))))))
    (then steps (beta)))
  "[taylor_models] Replaces functions by the LEMMAS, which are equations between functions.")

(defstrat tm-drop-equation__ ()
  (let ((formula (car (tm--antecedents))))
    (if (and formula (equation? formula) (lambda-expr? (args2 formula))) (delete -1) (skip)))
  "[taylor_models] Deletes formula -1 if it is an equation between functions that found no use.")

(defstrat tm-normalize__ (&optional tried)
  (then (beta)
        (let ((lemmas (set-difference (tm--respellings) tried :test #'string=))
              (all (append lemmas tried))
              (names (tm--qualified (tm--sequent-terms #'tm--unfoldable?))))
          (if lemmas
              (then (tm-respell__ lemmas) (tm-normalize__ all))
              (if names (try (expand names :assert? none) (tm-normalize__) (skip)) (skip)))))
  "[taylor_models] Expands the definitions that the reader does not know. TRIED are the lemmas
that have been applied since the last expansion.")

(defstrat tm-guard__ ()
  (let ((integrands (tm--integrands)))
    (if (and integrands (every #'tm--needs-guard? integrands))
        (then (tm-respell__ ("tm_integral_guards" "tm_integrable_guards")) (tm-normalize__))
        (skip)))
  "[taylor_models] Guards the integrands, if none is defined everywhere by its form.")

;;;; Factorials

(defparameter *tm--largest-factorial* 1000)

(defun tm--factorial-steps ()
  (loop for term in (tm--sequent-terms #'(lambda (expr) (and (application? expr)
                                                             (tm--from? expr "factorial" "factorial"))))
        for n = (tm--rational (args1 term))
        when (and (integerp n) (<= 0 n *tm--largest-factorial*))
        collect `(branch (case ,(format nil "~a = ~d" (tm--text term)
                                        (reduce #'* (loop for i from 1 to n collect i))))
                         ((then (replace -1) (hide -1)) (eval-formula 1 :quiet? t) (assert)))))

(defstrat tm-factorials__ ()
  (let ((steps `(then (skip) ,@(tm--factorial-steps)))) steps)
  "[taylor_models] Replaces the factorials of numbers by their values.")

;;;; Types

(defun tm--typed-terms ()
  "The terms whose types may say something about the variables."
  (let* ((*tm--skipped* nil)
         (variables (loop for formula in (append (tm--antecedents) (tm--consequents))
                          append (tm--tree-variables (tm--formula-tree formula 1))))
         (constants (tm--sequent-terms
                     #'(lambda (expr) (and (name-expr? expr) (const-decl? (declaration expr))
                                           (or (tm--real? expr) (tm--record? expr))
                                           (not (tm--primitive? expr))))))
         (records (loop for variable in variables
                        when (typep variable 'field-application) collect (argument variable))))
    (remove-duplicates (append variables constants records) :test #'tc-eq :from-end t)))

;; A type may speak of further terms, whose types may do so too.
(defparameter *tm--type-rounds* 6)

(defun tm--quantifier? (expr)
  (or (forall-expr? expr) (exists-expr? expr)))

(defun tm--hiding-quantifier? (formula)
  (and (or (conjunction? formula) (iff? formula) (branch? formula))
       (tm--subterms formula #'tm--quantifier?)))

(defstrat tm-open-sequent__ ()
  (then (flatten)
        (let ((universal? (or (some #'forall-expr? (tm--consequents)) (some #'exists-expr? (tm--antecedents))))
              (fnum (find-if #'plusp (tm--fnums #'tm--hiding-quantifier?))))
          (if universal?
              (try (skosimp* :preds? t) (tm-open-sequent__) (skip))
              (if fnum (try (split fnum) (tm-open-sequent__) (skip)) (skip)))))
  "[taylor_models] Skolemizes, and splits a goal whose quantifiers stand under a conjunction.")

(defstrat tm-prepare-rules__ (&optional seen (round 0))
  (then (tm-open-sequent__)
        (tm-normalize__)
        (tm-factorials__)
        (tm-open-sequent__)
        (let ((new (and (< round *tm--type-rounds*) (set-difference (tm--typed-terms) seen :test #'tc-eq)))
              (typed `(typepred! ,(mapcar #'tm--text new) :all? t))
              (all (append new seen))
              (next (1+ round)))
          (if new (try typed (tm-prepare-rules__ all next) (tm-guard__)) (tm-guard__))))
  "[taylor_models] Skolemizes, expands definitions, and adds the types of terms but those SEEN.")
