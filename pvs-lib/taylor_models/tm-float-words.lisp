;;; -*- Mode: Lisp -*-
;;; Brings terms to the words of ieee754, in which the checker of floating point speaks.

(in-package :pvs)

;; Each row: a theory, the number of arguments, a name, and its .tm text.
(defparameter *tm--float-words*
  '(("number_fields" 1 "-" "(-~a)") ("number_fields" 2 "+" "(~a + ~a)") ("number_fields" 2 "-" "(~a - ~a)")
    ("number_fields" 2 "*" "(~a * ~a)") ("ieee754" 2 "//" "(~a / ~a)")
    ("real_defs" 1 "abs" "abs(~a)") ("real_defs" 2 "min" "min(~a, ~a)") ("real_defs" 2 "max" "max(~a, ~a)")
    ("floor_ceil" 1 "floor" "floor(~a)") ("ieee754" 1 "two_to" "(2^floor(~a))")
    ("ieee754" 1 "round64" "round64(~a)") ("ieee754" 1 "round32" "round32(~a)")
    ("ieee754" 1 "ulp64" "ulp64(~a)") ("ieee754" 1 "ulp32" "ulp32(~a)")
    ("ieee754" 1 "sqrt0" "sqrt(~a)") ("ieee754" 1 "ln0" "ln(~a)") ("ln_exp" 1 "exp" "exp(~a)")
    ("sincos_def" 1 "sin" "sin(~a)") ("sincos_def" 1 "cos" "cos(~a)") ("atan" 1 "atan" "atan(~a)")
    ("ck_cbrt" 1 "cbrt" "cbrt(~a)") ("pi_def" 0 "pi" "pi")))

(defun tm--float-word (expr)
  (let ((count (if (application? expr) (length (arguments expr)) 0)))
    (find-if #'(lambda (row) (and (= count (second row)) (tm--from? expr (first row) (third row)))) *tm--float-words*)))

(defun tm--float-operation? (expr)
  (or (rational-expr? expr) (branch? expr) (tm--float-word expr)))

(defun tm--float-unfoldable? (expr)
  (and (name-expr? expr)
       (const-decl? (declaration expr))
       (not (def-decl? (declaration expr)))
       (definition (declaration expr))
       (notany #'(lambda (row) (tm--from? expr (first row) (third row))) *tm--float-words*)
       (not (or (tm--from? expr "sqrt" "sqrt") (tm--from? expr "ln_exp" "ln")
                (tm--from? expr "ieee754" "libm64" "libm32") (tm--from? expr "fp_words" "fp_ratio" "fp_raised")
                (tm--from? expr "fp_rounding" "fp_round" "fp_ulp" "fp_largest")))
       (or (not (tm--prelude? expr)) (tm--unfoldable? expr))))

(defun tm--float-number (expr)
  (cond ((tm--from? expr "fp_rounding" "fp_largest")
         (cdr (assoc (tm--operator (args1 expr))
                     `(("binary64" . ,(- (expt 2 1024) (expt 2 971))) ("binary32" . ,(- (expt 2 128) (expt 2 104))))
                     :test #'string=)))
        ((tm--from? expr "ieee754" "//")
         (destructuring-bind (a b) (mapcar #'tm--rational (arguments expr)) (and a b (if (zerop b) 0 (/ a b)))))
        (t (tm--rational expr))))

(defun tm--first-term (test &optional innermost?)
  (let ((terms (tm--subterms (append (tm--antecedents) (tm--consequents)) test)))
    (car (if innermost? (last terms) terms))))

(defun tm--float-spelling ()
  "A step that gives one term the checker's spelling, or NIL. Each number becomes a literal."
  (let* ((number (tm--first-term #'(lambda (expr) (and (application? expr) (tm--float-number expr)))))
         (term (tm--first-term #'(lambda (expr) (or (tm--applies? expr 2 "fp_ratio")
                                                    (and (application? expr) (tm--from? expr "floor_ceil" "ceiling"))
                                                    (and (tm--applies? expr 2 "fp_raised")
                                                         (or (typep (tm--rational (args2 expr)) '(integer -100 100))
                                                             (eql (tm--rational (args1 expr)) 2)))))
                               t))
         (replace '(then (replace -1) (hide -1))))
    (flet ((by (lemma terms) `(then (lemma ,lemma) (branch (instantiate -1 ,terms) (,replace (then (hide-all-but 1) (assert)))))))
      (cond (number `(branch (case ,(make!-equation number (make!-number-expr (tm--float-number number))))
                             (,replace (eval-formula 1 :quiet? t) (tm-tcc$))))
            ((null term) nil)
            ((tm--applies? term 2 "fp_ratio") (by "fp_ratio_is" (arguments term)))
            ((tm--applies? term 1 "ceiling") (by "fp_ceiling_is" (arguments term)))
            (t (destructuring-bind (base exponent &aux (n (tm--rational exponent))) (arguments term)
                 (cond ((null n) (by "fp_two_is" (list exponent)))
                       ((<= 0 n 1) (by (if (zerop n) "fp_zeroth_is" "fp_first_is") (list base)))
                       ((plusp n) (by "fp_higher_is" (list base (make!-number-expr (1- n)) exponent)))
                       (t (by "fp_inverse_is" (list base (make!-number-expr (- n)) exponent))))))))))

;; Should a step not take, the count of those that are left ends the loop.
(defstrat tm-float-spell__ (&optional (left 2000))
  (let ((step (and (plusp left) (tm--float-spelling)))
        (fewer (1- left)))
    (if step (then step (tm-float-spell__ fewer)) (skip)))
  "[taylor_models] Writes numbers, quotients and powers as the checker does.")

(defstrat tm-float-words__ ()
  (then (tm-float-spell__)
        (let ((steps `(then (skip) ,@(tm--replacing "fp_stand_ins" '("/" "^" "sqrt" "ln"))))) steps)
        (beta)
        (tm-float-spell__))
  "[taylor_models] Replaces each function that has a side condition by its word in ieee754.")
