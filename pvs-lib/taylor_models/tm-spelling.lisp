;;; -*- Mode: Lisp -*-
;;; Writes the trees of tm-terms as .tm text and as terms of the rules. tm2pvs reads the first as
;;; the second, tree for tree. Both number their variables by *tm--variables*.

(in-package :pvs)

;; Each entry: an operation, whose name in the rules is rl_OPERATION, and its .tm text.
(defparameter *tm--operations*
  '((:neg "(-~a)") (:add "(~a + ~a)") (:sub "(~a - ~a)") (:mul "(~a * ~a)") (:div "(~a / ~a)")
    (:min "min(~a, ~a)") (:max "max(~a, ~a)") (:real_power "(~a^~a)") (:atan2 "atan2(~a, ~a)")
    (:if "(if ~a then ~a else ~a)") (:within "(~a in [~a, ~a])")
    (:lt "(~a < ~a)") (:le "(~a <= ~a)") (:gt "(~a > ~a)") (:ge "(~a >= ~a)") (:ne "(~a /= ~a)")
    (:eq "(~a = ~a)") (:not "(not ~a)") (:and "(~a and ~a)") (:or "(~a or ~a)")
    (:implies "(~a implies ~a)") (:iff "(~a iff ~a)")))

(defun tm--position (expr)
  (position expr *tm--variables* :test #'tc-eq))

(defun tm--source (tree &optional (depth 0))
  "TREE as .tm text, inside DEPTH integrals."
  (destructuring-bind (kind &optional a b c) tree
    (case kind
      (:number (format nil "(~a)" a))
      (:variable (tm--variable-name (tm--position a)))
      (:bound (format nil "bound~a_" (- depth a)))
      (:constant a)
      (:call (format nil "~a(~a)" (third a) (tm--source b depth)))
      (:power (format nil "(~a^(~a))" (tm--source c depth) a))
      (:integral (format nil "integral(~a, bound~a_, ~a, ~a)" (tm--source a (1+ depth)) (1+ depth)
                         (tm--source b depth) (tm--source c depth)))
      (t (format nil "~?" (cadr (assoc kind *tm--operations*))
                 (loop for operand in (cdr tree) collect (tm--source operand depth)))))))

(defun tm--core-term (tree depth)
  "TREE as a term of the checker of boxes, inside DEPTH integrals."
  (destructuring-bind (kind &optional a b c) tree
    (flet ((term (operand) (tm--core-term operand depth)))
      (case kind
        (:number (format nil "e_num(~a)" b))
        (:variable (format nil "e_var(~a)" (tm--index (+ depth (tm--position a)))))
        (:bound (format nil "e_var(~a)" (tm--index a)))
        (:constant (format nil "e_call(f_~a, e_num(0))" a))
        (:call (if (fourth a)
                   (format nil "e_call(~a, ~a)" (fourth a) (term b))
                   (format nil "e_~a(~a)" (third a) (term b))))
        (:power (format nil "e_power(~a, ~a)" (term c) b))
        (:integral (format nil "e_integral(~:[on_range~;on_whole_line~], ~a, ~a, ~a)" (tm--total? a)
                           (tm--core-term a (1+ depth)) (term b) (term c)))
        (t (format nil "e_~(~a~)(~{~a~^, ~})" kind (mapcar #'term (cdr tree))))))))

(defun tm--rules-term (tree)
  (destructuring-bind (kind &optional a b c) tree
    (flet ((node (operation &rest operands)
             (format nil "rl_~[~;unary~;binary~;ternary~](rl_~a, ~{~a~^, ~})"
                     (length operands) operation (mapcar #'tm--rules-term operands))))
      (case kind
        (:number (format nil "rl_num(~a)" b))
        (:variable (format nil "rl_var(~a)" (tm--index (tm--position a))))
        (:constant (node (format nil "call(f_~a)" a) (tm--number 0)))
        (:call (node (if (fourth a) (format nil "call(~a)" (fourth a)) (third a)) b))
        (:power (node (format nil "power(~a)" b) c))
        (:integral (format nil "rl_core(~a)" (tm--core-term tree 0)))
        (t (apply #'node (string-downcase kind) (cdr tree)))))))

;; PVS reads a literal in time that grows with the square of its length.
(defparameter *tm--chunk* 900)

(defun tm--digits-term (digits)
  "DIGITS as a balanced tree of literals."
  (let ((chunks (ceiling (length digits) *tm--chunk*)))
    (if (<= chunks 1)
        (format nil "rl_chunk(1~a)" digits)
        (let ((middle (* (floor chunks 2) *tm--chunk*)))
          (format nil "rl_join(~a, ~a)"
                  (tm--digits-term (subseq digits 0 middle)) (tm--digits-term (subseq digits middle)))))))

(defun tm--decimal (value)
  "The rational VALUE as PVS text: a decimal if it has one, with a power of ten if it is tiny."
  (let* ((places (loop for places to (integer-length (denominator value))
                       when (integerp (* value (expt 10 places))) return places))
         (digits (and places (format nil "~d" (abs (* value (expt 10 places)))))))
    (cond ((member places '(nil 0)) (format nil "~d" value))
          ((> places (+ (length digits) 4)) (format nil "~:[~;-~]~a / 10^~d" (minusp value) digits places))
          (t (multiple-value-bind (whole part) (floor (parse-integer digits) (expt 10 places))
               (format nil "~:[~;-~]~d.~v,'0d" (minusp value) whole places part))))))
