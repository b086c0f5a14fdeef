;;; -*- Mode: Lisp -*-
;;; Reads PVS's expressions and formulas as trees, which tm-spelling writes for the rules.
;;;
;;; A tree is (:number VALUE TEXT), (:variable EXPR), (:bound DEPTH), (:constant NAME),
;;; (:call ROW TREE), (:power VALUE TEXT TREE), (:integral BODY FROM TO), or an operation of
;;; *tm--operations* with its operands. A formula that has one truth value is :true or :false.

(in-package :pvs)

;; A certificate cites the parts of a sequent by number, so it needs the reading that it was found by.
(defvar *tm--edition* 1 "1 for the reading of tm-prepare, 2 for that of tm-unfold.")

(defvar *tm--witnesses* nil "The bindings of the existential quantifier that is being read.")

(defun tm--unreadable ()
  (throw 'tm--unreadable nil))

(defun tm--head (expr)
  (if (application? expr) (operator expr) expr))

(defun tm--from? (expr theory &rest names)
  "Whether EXPR is or applies one of the NAMES that THEORY declares."
  (let ((head (tm--head expr)))
    (and (name-expr? head)
         (member (tm--operator expr) names :test #'string=)
         (const-decl? (declaration head))
         (module (declaration head))
         (string= theory (id (module (declaration head)))))))

(defun tm--row (expr)
  "The row of *tm--table* for the function that EXPR is or applies."
  (find-if #'(lambda (row) (tm--from? expr (second row) (first row))) *tm--table*))

(defun tm--primitive? (expr)
  "Whether the reader knows the name EXPR, so that its definition is not wanted."
  (or (tm--row expr)
      (tm--known expr)
      (tm--from? expr "rl_functions" "tm_atan2")
      (tm--from? expr "RealInt" "##" "[||]" "-")))

(defun tm--primitive-call? (expr count &rest names)
  (and (apply #'tm--applies? expr count names) (tm--prelude? expr) (tm--real? (args1 expr))))

;;;; Expressions

(defun tm--number (value)
  (list :number value (format nil "~a" value)))

(defun tm--subtrees (tree)
  (cons tree (and (consp tree)
                  (case (car tree)
                    ((:number :variable :bound :constant) nil)
                    ((:call :power) (tm--subtrees (car (last tree))))
                    (t (loop for operand in (cdr tree) append (tm--subtrees operand)))))))

(defun tm--tree-variables (tree)
  (remove-duplicates (loop for part in (tm--subtrees tree)
                           when (and (consp part) (eq (car part) :variable)) collect (cadr part))
                     :test #'tc-eq :from-end t))

(defun tm--same-tree? (a b)
  (tree-equal a b :test #'(lambda (x y) (if (and (expr? x) (expr? y)) (tc-eq x y) (equal x y)))))

(defun tm--witness? (expr)
  "Whether EXPR is an existential variable or a field of one."
  (if (tm--component? expr)
      (tm--witness? (argument expr))
      (and (name-expr? expr) (member (declaration expr) *tm--witnesses*))))

(defun tm--variable-tree (expr)
  "A real term that is not arithmetic counts as a variable."
  (let ((depth (and (name-expr? expr) (position (declaration expr) *tm--bound*))))
    (cond (depth (list :bound depth))
          ((and (tm--real? expr) (subtype-of? (type expr) *real*)
                (if *tm--witnesses* (tm--witness? expr) (null (freevars expr))))
           (list :variable expr))
          (t (tm--unreadable)))))

(defun tm--jumps? (tree)
  (some #'(lambda (part)
            (or (member (car part) '(:if :atan2))
                (and (eq (car part) :call) (not (fourth (cadr part))) (string/= (caadr part) "abs"))))
        (tm--subtrees tree)))

(defun tm--total? (tree)
  "Whether the form of TREE shows that it is defined everywhere."
  (notany #'(lambda (part)
              (case (car part)
                (:call (sixth (cadr part)))
                (:div (not (eq (car (third part)) :number)))
                (:power (minusp (cadr part)))
                ((:real_power :atan2 :integral) t)))
          (tm--subtrees tree)))

(defun tm--guarded? (integrand)
  (and (branch? (expression integrand)) (eql (tm--rational (else-part (expression integrand))) 0)))

(defun tm--integrand-tree (integrand)
  (unless (lambda-expr? integrand) (tm--unreadable))
  (let* ((*tm--bound* (cons (car (bindings integrand)) *tm--bound*))
         (body (expression integrand))
         (tree (tm--term-tree (if (tm--guarded? integrand) (then-part body) body))))
    (when (tm--jumps? tree) (tm--unreadable))
    tree))

(defun tm--integral-tree (expr)
  (destructuring-bind (from to integrand) (arguments expr)
    (let ((ends (mapcar #'tm--term-tree (list from to))))
      (when (some #'tm--jumps? ends) (tm--unreadable))
      (list* :integral (tm--integrand-tree integrand) ends))))

(defun tm--conditional-tree (expr)
  (let ((test (tm--formula-tree (condition expr) 0)))
    (case test
      (:true (tm--term-tree (then-part expr)))
      (:false (tm--term-tree (else-part expr)))
      (t (list :if test (tm--term-tree (then-part expr)) (tm--term-tree (else-part expr)))))))

(defparameter *tm--arithmetic*
  '(("+" . :add) ("-" . :sub) ("*" . :mul) ("/" . :div) ("min" . :min) ("max" . :max)))

(defun tm--term-tree (expr)
  (let ((value (tm--rational expr))
        (name (tm--operator expr)))
    (flet ((apply-to-arguments (&rest head) (append head (mapcar #'tm--term-tree (arguments expr)))))
      (cond (value (list :number value (tm--text expr)))
            ((branch? expr) (tm--conditional-tree expr))
            ((not (application? expr))
             (if (tm--known expr) (list :constant name) (tm--variable-tree expr)))
            ((tm--row expr) (apply-to-arguments :call (tm--row expr)))
            ((tm--from? expr "integral_def" "Integral") (tm--integral-tree expr))
            ((tm--from? expr "expt" "^^")
             ;; tm2pvs reads an integer exponent as ^, which is another term.
             (if (integerp (tm--rational (args2 expr))) (tm--unreadable) (apply-to-arguments :real_power)))
            ((tm--from? expr "rl_functions" "tm_atan2") (apply-to-arguments :atan2))
            ((tm--primitive-call? expr 1 "-") (apply-to-arguments :neg))
            ((tm--primitive-call? expr 2 "+" "-" "*" "/" "min" "max")
             (apply-to-arguments (cdr (assoc name *tm--arithmetic* :test #'string=))))
            ((and (tm--primitive-call? expr 2 "^") (integerp (tm--rational (args2 expr))))
             (list :power (tm--rational (args2 expr)) (tm--text (args2 expr)) (tm--term-tree (args1 expr))))
            (t (tm--variable-tree expr))))))

;;;; Formulas

(defun tm--not (a)
  (case a (:true :false) (:false :true) (t (list :not a))))

(defun tm--and (a b)
  "Conjunctions nest to the right, as tm2pvs reads them wherever the brackets stand."
  (cond ((or (eq a :false) (eq b :false)) :false)
        ((eq a :true) b)
        ((eq b :true) a)
        ((eq (car a) :and) (list :and (second a) (tm--and (third a) b)))
        (t (list :and a b))))

(defun tm--or (a b)
  (cond ((or (eq a :true) (eq b :true)) :true) ((eq a :false) b) ((eq b :false) a) (t (list :or a b))))

(defun tm--implies (a b)
  (if (and (consp a) (consp b)) (list :implies a b) (tm--or (tm--not a) b)))

(defun tm--iff (a b)
  (cond ((and (consp a) (consp b)) (list :iff a b))
        ((consp a) (tm--iff b a))
        (t (if (eq a :true) b (tm--not b)))))

(defun tm--all (trees)
  (reduce #'tm--and trees :from-end t :initial-value :true))

(defun tm--end-tree (end term lower?)
  "That TERM is on the inner side of END, an end of an interval of the theory RealInt."
  (flet ((compare (relation value)
           (if lower? (list relation (tm--term-tree value) term) (list relation term (tm--term-tree value)))))
    (cond ((tm--real? end) (compare :le end))
          ((tm--applies? end 1 "open") (compare :lt (args1 end)))
          ((member (tm--operator end) (if lower? '("-" "ninf") '("oo")) :test #'string=) :true)
          (t (tm--unreadable)))))

(defun tm--membership-tree (formula)
  (let ((term (tm--term-tree (args1 formula)))
        (interval (args2 formula)))
    (cond ((and (tm--from? interval "RealInt" "[||]") (application? interval))
           (tm--and (tm--end-tree (args1 interval) term t) (tm--end-tree (args2 interval) term nil)))
          ((and (tm--from? interval "interval" "[||]") (application? interval))
           (list* :within term (mapcar #'tm--term-tree (tm--interval-ends interval))))
          ((tm--from? formula "interval" "##")
           (tm--and (list :le (tm--term-tree (tm--field '|lb| interval)) term)
                    (list :le term (tm--term-tree (tm--field '|ub| interval)))))
          (t (tm--unreadable)))))

(defun tm--record? (expr)
  (and (type expr) (recordtype? (find-supertype (type expr)))))

(defun tm--field (id record)
  (beta-reduce (make!-field-application id record)))

(defun tm--fields (record)
  (loop for field in (fields (find-supertype (type record))) collect (tm--field (id field) record)))

(defun tm--tuple? (expr)
  (and (type expr) (tupletype? (find-supertype (type expr)))))

(defun tm--compound? (expr)
  (or (tm--record? expr) (and (> *tm--edition* 1) (tm--tuple? expr))))

(defun tm--components (expr)
  (if (tm--record? expr) (tm--fields expr) (mapcar #'beta-reduce (make!-projections expr))))

(defun tm--equation-tree (a b)
  (cond ((tm--compound? a) (tm--all (mapcar #'tm--equation-tree (tm--components a) (tm--components b))))
        ((tc-eq (find-supertype (type a)) *boolean*) (tm--iff (tm--formula-tree a 0) (tm--formula-tree b 0)))
        (t (list :eq (tm--term-tree a) (tm--term-tree b)))))

(defparameter *tm--relations* '(("<" . :lt) ("<=" . :le) (">" . :gt) (">=" . :ge) ("/=" . :ne)))

(defun tm--atom-tree (formula)
  (cond ((tc-eq formula *true*) :true)
        ((tc-eq formula *false*) :false)
        ((iff? formula) (tm--equation-tree (args1 formula) (args2 formula)))
        ((equation? formula) (tm--equation-tree (args1 formula) (args2 formula)))
        ((tm--primitive-call? formula 2 "<" "<=" ">" ">=" "/=")
         (cons (cdr (assoc (tm--operator formula) *tm--relations* :test #'string=))
               (mapcar #'tm--term-tree (arguments formula))))
        ((disequation? formula) (tm--not (tm--equation-tree (args1 formula) (args2 formula))))
        ((tm--applies? formula 2 "##") (tm--membership-tree formula))
        (t (tm--unreadable))))

(defvar *tm--skipped* nil "The formulas that the reader has passed over.")

(defun tm--formula-tree (formula polarity)
  "A tree that implies FORMULA if POLARITY is 1, follows from it if -1, and equals it if 0."
  (flet ((same (part) (tm--formula-tree part polarity))
         (opposite (part) (tm--formula-tree part (- polarity))))
    (cond ((negation? formula) (tm--not (opposite (args1 formula))))
          ((conjunction? formula) (tm--and (same (args1 formula)) (same (args2 formula))))
          ((disjunction? formula) (tm--or (same (args1 formula)) (same (args2 formula))))
          ((implication? formula) (tm--implies (opposite (args1 formula)) (same (args2 formula))))
          ((branch? formula)
           (tm--and (tm--implies (opposite (condition formula)) (same (then-part formula)))
                    (tm--or (same (condition formula)) (same (else-part formula)))))
          ((zerop polarity) (tm--atom-tree formula))
          ((catch 'tm--unreadable (tm--atom-tree formula)))
          (t (push formula *tm--skipped*)
             (if (plusp polarity) :false :true)))))
