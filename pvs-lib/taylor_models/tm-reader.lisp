;;; -*- Mode: Lisp -*-
;;; Reads a sequent as a .tm problem and as terms of the checker of boxes.

(in-package :pvs)

;;;; Reading a goal

(defvar *tm--variables* nil "The terms that count as variables, in order.")
(defvar *tm--bound* nil "The variables of integration in scope, innermost first.")
(defvar *tm--tier* 0 "The index in *tm--tiers* of the checker that is needed.")

(defparameter *tm--tiers* '("algebraic" "exponential" "elementary"))

;; Each entry: the name, its theory, and the checker that knows it.
(defparameter *tm--functions*
  '(("sqrt" "sqrt" 0) ("exp" "ln_exp" 1) ("ln" "ln_exp" 1) ("e" "ln_exp" 1) ("^^" "expt" 1)
    ("sinh" "hyperbolic" 2) ("cosh" "hyperbolic" 2) ("tanh" "hyperbolic" 2)
    ("sin" "sincos_def" 2) ("cos" "sincos_def" 2) ("tan" "trig_basic" 2) ("pi" "pi_def" 2)
    ("asin" "asin" 2) ("acos" "acos" 2) ("atan" "atan" 2)
    ("Integral" "integral_def" 2) ("Integrable?" "integral_def" 2)
    ("##" "interval" 0) ("[||]" "interval" 0)))

(defun tm--known (expr)
  "The entry of *tm--functions* that EXPR applies or is."
  (let* ((head (if (application? expr) (operator expr) expr))
         (entry (assoc (tm--operator expr) *tm--functions* :test #'string=)))
    (and entry
         (const-decl? (declaration head))
         (string= (cadr entry) (id (module (declaration head))))
         entry)))

(defun tm--prelude? (expr)
  (let ((head (if (application? expr) (operator expr) expr)))
    (and (name-expr? head) (const-decl? (declaration head)) (from-prelude? (declaration head)))))

(defun tm--real? (expr)
  (and (type expr) (subtype-of? (type expr) *number*)))

(defun tm--expandable? (expr)
  (and (name-expr? expr)
       (const-decl? (declaration expr))
       (not (def-decl? (declaration expr)))
       (definition (declaration expr))
       (not (tm--prelude? expr))
       (not (tm--known expr))
       (not (tm--assumption? expr))))

(defun tm--sequent-terms (test)
  (remove-duplicates (loop for formula in (append (tm--antecedents) (tm--consequents))
                           append (tm--subterms formula test))
                     :test #'tc-eq :from-end t))

;; A term is read into a pair: its .tm text, and its text as a term of the checker.
(defun tm--pair (tm-control pvs-control &rest parts)
  (cons (format nil "~?" tm-control (mapcar #'car parts))
        (format nil "~?" pvs-control (mapcar #'cdr parts))))

(defun tm--variable (name index)
  (cons name (format nil "e_var(~{~a~}v_0~{~a~})"
                     (make-list index :initial-element "v_next(")
                     (make-list index :initial-element ")"))))

(defun tm--read-variable (expr)
  "A term that is not arithmetic counts as a variable."
  (let ((inner (and (name-expr? expr) (position (declaration expr) *tm--bound*))))
    (cond (inner (tm--variable (format nil "bound~a_" (- (length *tm--bound*) inner)) inner))
          ((freevars expr) (throw 'tm--unreadable nil))
          (t (unless (member expr *tm--variables* :test #'tc-eq)
               (setq *tm--variables* (append *tm--variables* (list expr))))
             (let ((position (position expr *tm--variables* :test #'tc-eq)))
               (tm--variable (tm--variable-name position) (+ position (length *tm--bound*))))))))

(defun tm--read-integral (expr)
  (destructuring-bind (from to integrand) (arguments expr)
    (unless (lambda-expr? integrand) (throw 'tm--unreadable nil))
    (let* ((guarded? (branch? (expression integrand)))
           (body (if guarded? (then-part (expression integrand)) (expression integrand))))
      (tm--pair (format nil "integral(~~a, bound~a_, ~~a, ~~a)" (1+ (length *tm--bound*)))
                (format nil "e_integral(~a, ~~a, ~~a, ~~a)" (if guarded? "on_range" "on_whole_line"))
                (let ((*tm--bound* (cons (car (bindings integrand)) *tm--bound*))) (tm--read body))
                (tm--read from)
                (tm--read to)))))

(defun tm--read-known (expr name)
  (cond ((member name '("pi" "e") :test #'string=) (cons name (format nil "e_call(f_~a, e_num(0))" name)))
        ((string= name "Integral") (tm--read-integral expr))
        ((string= name "^^")
         (tm--pair "(~a)^(~a)" "e_real_power(~a, ~a)" (tm--read (args1 expr)) (tm--read (args2 expr))))
        (t (tm--pair (format nil "~a(~~a)" name) (format nil "e_call(f_~a, ~~a)" name)
                     (tm--read (args1 expr))))))

(defun tm--read (expr)
  (let ((value (tm--rational expr))
        (name (tm--operator expr))
        (known (tm--known expr)))
    (flet ((prelude (count &rest names) (and (tm--prelude? expr) (apply #'tm--applies? expr count names)))
           (parts (tm-control pvs-control)
             (apply #'tm--pair tm-control pvs-control (mapcar #'tm--read (arguments expr)))))
      (cond (value (cons (format nil "(~a)" value) (format nil "e_num(~a)" (tm--text expr))))
            (known (setq *tm--tier* (max *tm--tier* (caddr known))) (tm--read-known expr name))
            ((prelude 1 "-") (parts "(-~a)" "e_neg(~a)"))
            ((prelude 2 "+") (parts "(~a + ~a)" "e_add(~a, ~a)"))
            ((prelude 2 "-") (parts "(~a - ~a)" "e_sub(~a, ~a)"))
            ((prelude 2 "*") (parts "(~a * ~a)" "e_mul(~a, ~a)"))
            ((prelude 2 "/") (parts "(~a / ~a)" "e_div(~a, ~a)"))
            ((prelude 1 "abs") (parts "abs(~a)" "e_abs(~a)"))
            ((prelude 2 "min") (parts "min(~a, ~a)" "e_min(~a, ~a)"))
            ((prelude 2 "max") (parts "max(~a, ~a)" "e_max(~a, ~a)"))
            ((and (prelude 2 "^") (integerp (tm--rational (args2 expr))))
             (tm--pair "(~a^~a)" "e_power(~a, ~a)" (tm--read (args1 expr))
                       (cons (format nil "(~a)" (tm--rational (args2 expr))) (tm--text (args2 expr)))))
            (t (tm--read-variable expr))))))

(defun tm--interval-ends (expr)
  "The two ends of EXPR if it is written [|a, b|] or [|a|]."
  (and (tm--known expr)
       (application? expr)
       (list (car (arguments expr)) (car (last (arguments expr))))))

(defun tm--comparison? (formula &rest relations)
  (and (apply #'tm--applies? formula 2 relations) (tm--prelude? formula) (tm--real? (args1 formula))))

(defun tm--read-atom (formula relation)
  (let ((name (cdr (assoc relation '(("<" . "lt") ("<=" . "le") (">" . "gt") (">=" . "ge") ("/=" . "ne"))
                          :test #'string=))))
    (tm--pair (format nil "~~a ~a ~~a" relation) (format nil "c_compare(r_~a, ~~a, ~~a)" name)
              (tm--read (args1 formula)) (tm--read (args2 formula)))))

(defun tm--read-atoms (formula)
  (cond ((conjunction? formula) (append (tm--read-atoms (args1 formula)) (tm--read-atoms (args2 formula))))
        ((tm--comparison? formula "<" "<=" ">" ">=" "/=") (list (tm--read-atom formula (tm--operator formula))))
        ((and (tm--applies? formula 2 "##") (tm--interval-ends (args2 formula)))
         (list (apply #'tm--pair "~a in [~a, ~a]" "c_within(~a, ~a, ~a)"
                      (mapcar #'tm--read (cons (args1 formula) (tm--interval-ends (args2 formula)))))))
        ((and (tm--applies? formula 3 "Integrable?") (tm--known formula))
         (setq *tm--tier* 2)
         (list (tm--pair "0 * ~a <= 1" "c_defined(~a)" (tm--read-integral formula))))
        (t (throw 'tm--unreadable nil))))

(defun tm--negated (formula)
  (cdr (assoc (tm--operator formula) '(("<" . ">=") ("<=" . ">") (">" . "<=") (">=" . "<") ("=" . "/="))
              :test #'string=)))

(defun tm--read-claim (fnum)
  "A consequent is a claim as it stands, and an antecedent claims its negation."
  (let* ((formula (nth (1- (abs fnum)) (if (plusp fnum) (tm--consequents) (tm--antecedents))))
         (atoms (if (plusp fnum)
                    (tm--read-atoms formula)
                    (list (tm--read-atom formula (tm--negated formula))))))
    (reduce #'(lambda (atom rest) (tm--pair "~a and ~a" "c_both(~a, ~a)" atom rest)) atoms :from-end t)))

;;;; Finding the box

(defun tm--orderings (formula true?)
  "Pairs (a . b) such that a <= b, given the truth of FORMULA."
  (cond ((tm--comparison? formula "<" "<=" ">" ">=")
         (if (eq true? (and (tm--applies? formula 2 "<" "<=") t))
             (list (cons (args1 formula) (args2 formula)))
             (list (cons (args2 formula) (args1 formula)))))
        ((not true?) nil)
        ((tm--comparison? formula "=")
         (list (cons (args1 formula) (args2 formula)) (cons (args2 formula) (args1 formula))))
        ((and (tm--applies? formula 2 "##") (tm--interval-ends (args2 formula)))
         (destructuring-bind (lo hi) (tm--interval-ends (args2 formula))
           (list (cons lo (args1 formula)) (cons (args1 formula) hi))))))

(defun tm--constant? (expr)
  (let ((*tm--variables* nil) (*tm--tier* 0))
    (and (catch 'tm--unreadable (tm--read expr)) (null *tm--variables*))))

(defun tm--end (variable upper? orderings)
  "The tightest constant bound of VARIABLE on one side, read as a pair, or NIL."
  (let* ((ends (loop for (a . b) in orderings
                     when (tc-eq (if upper? a b) variable) collect (if upper? b a)
                     when (and (tm--applies? a 1 "abs") (tc-eq (args1 a) variable))
                     collect (if upper? b (make!-minus b))))
         (numbers (sort (remove-if-not #'tm--rational (copy-list ends)) (if upper? #'< #'>)
                        :key #'tm--rational))
         (others (remove-duplicates (remove-if-not #'tm--constant? (remove-if #'tm--rational ends))
                                    :test #'tc-eq))
         (pairs (mapcar #'tm--read (append (and numbers (list (car numbers))) others))))
    (when pairs
      (reduce #'(lambda (a b)
                  (if upper? (tm--pair "min(~a, ~a)" "e_min(~a, ~a)" a b)
                      (tm--pair "max(~a, ~a)" "e_max(~a, ~a)" a b)))
              pairs))))

(defun tm--read-box (goal)
  "The var lines and the box for *tm--variables*, from all formulas but number GOAL."
  (let ((orderings (append (loop for formula in (tm--antecedents) for fnum downfrom -1
                                 unless (= fnum goal) append (tm--orderings formula t))
                           (loop for formula in (tm--consequents) for fnum from 1
                                 unless (= fnum goal) append (tm--orderings formula nil)))))
    (reduce #'(lambda (range rest) (tm--pair "~a~%~a" "box_range(~a, ~a)" range rest))
            (loop for variable in *tm--variables* for position from 0
                  collect (flet ((end (upper?)
                                   (or (tm--end variable upper? orderings)
                                       (tm--give-up "the sequent has no constant ~:[lower~;upper~] bound for ~a."
                                                    upper? (tm--text variable)))))
                            (tm--pair (format nil "var ~a in [~~a, ~~a]" (tm--variable-name position))
                                      "~a, ~a" (end nil) (end t))))
            :from-end t :initial-value (cons "" "box_end"))))
