;;; -*- Mode: Lisp -*-
;;; Says what a failure means. tm2pvs judges a problem that was read from the sequent, and its
;;; counterexample is one of the goal only if the reading lost nothing. A loss is a line of text.

(in-package :pvs)

(defvar *tm--losses* nil "What the command has lost before it reads, such as formulas that it hid.")

(defun tm--loss (control &rest terms)
  (format nil "~?" control (mapcar #'tm--text terms)))

;;;; Variables

(defun tm--component? (expr)
  (typep expr '(or field-application projection-application)))

(defun tm--root (expr)
  "The term of which EXPR is a field or a component, at any depth."
  (if (tm--component? expr) (tm--root (argument expr)) expr))

(defun tm--postulates? (theory)
  (some #'(lambda (decl) (and (formula-decl? decl) (or (axiom? decl) (assumption? decl))))
        (all-decls theory)))

(defun tm--arbitrary? (expr)
  "Whether the name EXPR stands for any value of its type."
  (and (name-expr? expr)
       (typecase (declaration expr)
         (skolem-const-decl (null (definition (declaration expr))))
         (formal-const-decl (not (tm--postulates? (module (declaration expr)))))
         (t (variable? expr)))))

(defun tm--variable-losses (variables)
  (loop for variable in variables for root = (tm--root variable)
        unless (tm--arbitrary? root)
        collect (tm--loss (if (name-expr? root)
                              "only the type is used, and no axiom or assumption, of: ~a"
                              "only the type is used, as it cannot be read, of: ~a")
                          variable)))

;;;; Types

(defun tm--givens ()
  "The Skolem constants and the theory's parameters, whether the sequent holds them or not."
  (loop for decl in (append (remove-if #'definition (collect-skolem-constants))
                            (remove-if-not #'formal-const-decl? (formals (current-theory))))
        collect (make!-name-expr (id decl) nil nil (make-resolution decl (current-theory-name) (type decl)))))

(defun tm--telling? (type)
  "Whether it may say something of other terms that TYPE has a value, as it does for {y | 0 < y AND y < x}."
  (typecase type
    (dep-binding (tm--telling? (type type)))
    (subtype (let ((name (print-type type)))
               (not (and (type-name? name) (null (actuals name)) (from-prelude? (declaration name))))))
    (funtype (tm--telling? (range type)))
    (recordtype (some #'tm--telling? (mapcar #'type (fields type))))
    ((or tupletype cotupletype) (some #'tm--telling? (types type)))))

(defun tm--type-losses (used?)
  "For the givens whose types do not satisfy USED?."
  (loop for constant in (tm--givens)
        when (and (not (funcall used? constant)) (tm--telling? (type constant)))
        collect (tm--loss "ignored, as it cannot be read: the type of ~a" constant)))

(defun tm--number-kind? (formula)
  (and (tm--applies? formula 1 "number_field_pred" "real_pred" "rational_pred" "integer_pred")
       (tm--prelude? formula)))

(defun tm--formula-losses (formula)
  "For a FORMULA that the reader has passed over. Every variable is real, and one of an integer
type has a part that says so."
  (cond ((not (tm--number-kind? formula)) (list (tm--loss "ignored, as it cannot be read: ~a" formula)))
        ((subtype-of? (type (args1 formula))
                      (if (tm--applies? formula 1 "rational_pred" "integer_pred") *integer* *real*))
         nil)
        (t (list (tm--loss "taken as any real, whatever ~a says: ~a" (operator formula) (args1 formula))))))

;;;; Integrands

(defun tm--range-guard? (integral)
  "Whether the guard of INTEGRAL says that its variable lies between the ends."
  (destructuring-bind (from to integrand) (arguments integral)
    (let ((guard (condition (expression integrand)))
          (variable (make-variable-expr (car (bindings integrand)))))
      (flet ((between? (formula lo hi)
               (and (conjunction? formula)
                    (every #'(lambda (side) (tm--comparison? side "<=")) (arguments formula))
                    (tc-eq (mapcan #'(lambda (side) (copy-list (arguments side))) (arguments formula))
                           (list lo variable variable hi)))))
        (and (disjunction? guard) (between? (args1 guard) from to) (between? (args2 guard) to from))))))

(defun tm--integral-losses ()
  "The readers take any IF around an integrand as the guard of its range."
  (loop for integral in (tm--sequent-terms
                         #'(lambda (expr) (and (tm--applies? expr 3 "Integral" "Integrable?") (tm--known expr))))
        for integrand = (third (arguments integral))
        when (and (lambda-expr? integrand) (branch? (expression integrand))
                  (not (and (eql (tm--rational (else-part (expression integrand))) 0) (tm--range-guard? integral))))
        collect (tm--loss "ignored, as it cannot be read: the IF in ~a" integrand)))

;;;; Wording

;; Each entry: words of tm2pvs about a .tm file, and those for a sequent.
(defparameter *tm--wording*
  '(("`--effort`" . "`:effort`") ("the `where` holds" . "the hypotheses hold")))

(defparameter *tm--wording-with-losses*
  '(("the claim is false" . "it fails") ("counterexample: " . "at ") ("the claim seems to fail" . "what was read may fail")))

(defun tm--reworded (message wording)
  (loop for (old . new) in wording do (setq message (replace-all-str message old new)))
  message)

(defun tm--explain (answer variables losses)
  "Notes why ANSWER, to a problem in VARIABLES that was read with LOSSES, is no certificate."
  (let ((word (car answer))
        (message (tm--with-names (tm--reworded (or (cadr answer) "") *tm--wording*) variables))
        (all (append *tm--losses* losses)))
    (cond ((string= word "undefined")
           (tm--note "undecided: what was read does not show that its terms are defined: ~a" message))
          ((and all (string= word "refuted"))
           (tm--note "undecided: what was read is not enough, though the goal may be true: ~a"
                     (tm--reworded message *tm--wording-with-losses*)))
          (t (tm--note "~a: ~a" word (if all (tm--reworded message *tm--wording-with-losses*) message))))
    (dolist (loss all) (tm--note "~a" loss))))
