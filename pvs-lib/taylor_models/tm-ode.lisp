;;; -*- Mode: Lisp -*-
;;; Reads a sequent about the solutions of differential equations as a .tm text, and proves it by
;;; the check that tm2pvs writes for that text.

(in-package :pvs)

(defvar *tm--unknowns* nil "The names of the sequent's functions of the time. Number K is fK_ in the text.")
(defvar *tm--held* nil "The text of each held value, by the name of its function.")

(defun tm--laws (formula)
  "The atoms that FORMULA asserts, without the hypotheses of its implications."
  (cond ((conjunction? formula) (append (tm--laws (args1 formula)) (tm--laws (args2 formula))))
        ((implication? formula) (tm--laws (args2 formula)))
        (t (list formula))))

(defun tm--function-name (function)
  (format nil "f~d_" (position (if (stringp function) function (tm--text function)) *tm--unknowns* :test #'string=)))

(defun tm--call? (expr)
  (and (application? expr) (member (tm--text (operator expr)) *tm--unknowns* :test #'string=)))

(defun tm--flow-source (tree &optional in-field?)
  "TREE as .tm text. In a field, a function stands for its value at the time at hand."
  (labels ((variable (expr)
             (cond ((or (string= (tm--text expr) "tm_now") (tm--applies? expr 3 "fl_last_sample")) "time_")
                   ((not (tm--call? expr))
                    (unless (tm--position expr) (setq *tm--variables* (append *tm--variables* (list expr))))
                    (tm--variable-name (tm--position expr)))
                   ((not in-field?)
                    (format nil "~a(~a)" (tm--function-name (operator expr))
                            (tm--flow-source (tm--term-tree (argument expr)))))
                   ((cdr (assoc (tm--text (operator expr)) *tm--held* :test #'string=)))
                   (t (tm--function-name (operator expr)))))
           (named (part)
             (cond ((atom part) part)
                   ((eq (car part) :variable) (list :constant (variable (cadr part))))
                   ((eq (car part) :call) (list :call (cadr part) (named (caddr part))))
                   (t (mapcar #'named part)))))
    (tm--source (named tree))))

(defun tm--conjunct-trees (tree)
  (if (and (consp tree) (eq (car tree) :and)) (mapcan #'tm--conjunct-trees (copy-list (cdr tree))) (list tree)))

(defun tm--domain-source (expr trees)
  "The closed interval in which the claims TREES put EXPR, by constant bounds."
  (let ((lo "(-inf") (hi "inf)"))
    (flet ((own? (tree) (and (eq (car tree) :variable) (tc-eq (cadr tree) expr)))
           (bound (lower? tree)
             (unless (tm--tree-variables tree)
               (if lower? (setq lo (format nil "[~a" (tm--source tree))) (setq hi (format nil "~a]" (tm--source tree)))))))
      (loop for (kind a b c) in (remove-if #'atom (mapcan #'tm--conjunct-trees (copy-list trees)))
            do (case kind
                 (:within (when (own? a) (bound t b) (bound nil c)))
                 ((:le :lt :ge :gt) (let ((rising? (member kind '(:le :lt))))
                                      (cond ((own? a) (bound (not rising?) b)) ((own? b) (bound rising? a))))))))
    (format nil "~a, ~a" lo hi)))

(defun tm--flow-problem (instance others goals)
  "The .tm text of a sequent. INSTANCE says what the functions do at the time tm_now. The second value has
the names of the held values, as tm2pvs orders them."
  (let* ((laws (tm--laws instance))
         (now (car (tm--subterms instance #'(lambda (part) (and (name-expr? part) (string= (tm--text part) "tm_now"))))))
         (equations (remove-if-not #'(lambda (law) (and (equation? law) (tm--applies? (args1 law) 2 "deriv"))) laws))
         (given (remove-if-not #'(lambda (law) (and (or (equation? law) (tm--applies? law 2 "##"))
                                                    (application? (args1 law)) (tc-eq (argument (args1 law)) now)
                                                    (skolem-constant? (operator (args1 law)))))
                               laws))
         (states (mapcar #'(lambda (law) (args1 (args1 law))) equations))
         (starts (loop for state in states
                       collect (or (find-if #'(lambda (formula)
                                                (and (equation? formula) (application? (args1 formula))
                                                     (tc-eq (operator (args1 formula)) state)))
                                            others)
                                   (tm--give-up "no hypothesis gives the initial value of ~a." state))))
         (hypotheses (remove-if #'atom (loop for formula in (set-difference others starts)
                                             collect (tm--formula-tree formula -1))))
         (goal (reduce #'tm--or (loop for formula in goals collect (tm--formula-tree formula 1))
                       :from-end t :initial-value :false)))
    (unless (and equations (implication? instance) (consp goal)) (tm--give-up "the equations or the goal cannot be read."))
    (setq *tm--unknowns* (mapcar #'tm--text (append states (mapcar #'(lambda (law) (operator (args1 law))) given))))
    (flet ((field (expr) (tm--flow-source (tm--term-tree expr) t)))
      (dolist (law (reverse (remove-if-not #'equation? given)))
        (let ((sample (car (tm--subterms law #'(lambda (part) (tm--applies? part 3 "fl_last_sample"))))))
          (unless sample (tm--give-up "~a is neither an equation nor a held value." law))
          (push (cons (tm--text (operator (args1 law)))
                      (format nil "hold(~a, ~a)" (field (args2 law)) (field (second (arguments sample)))))
                *tm--held*)))
      (let ((system (format nil "~:{~a'(time_) = ~a, ~}~{~a~^, ~}"
                            (loop for law in equations for state in states
                                  collect (list (tm--function-name state) (field (args2 law))))
                            (loop for start in starts collect (format nil "~{~a = ~a~}"
                                                                    (loop for side in (arguments start)
                                                                          collect (tm--flow-source (tm--term-tree side)))))))
            (claim (tm--flow-source (tm--implies (tm--all hypotheses) goal))))
        (values
         (format nil "var time_ in ~a~%~:{var ~a(time_) in ~a~%~}~:{var ~a in ~a~%~}ode ~a~%prove goal: ~a~%"
                 (tm--domain-source now (list (tm--formula-tree (args1 instance) 1)))
                 (loop for law in (remove-if #'equation? given)
                       collect (list (tm--function-name (operator (args1 law)))
                                     (tm--domain-source (args1 law) (list (tm--formula-tree law -1)))))
                 (loop for variable in *tm--variables* for position from 0
                       collect (list (tm--variable-name position) (tm--domain-source variable hypotheses)))
                 system claim)
         (mapcar #'car (sort (remove-if-not #'(lambda (held) (search (cdr held) system)) *tm--held*) #'>
                             :key #'(lambda (held) (+ (search (cdr held) system) (length (cdr held)))))))))))

(defun tm--in-sequent (text)
  "TEXT, of the theory that tm2pvs has written, in the terms of the sequent."
  (format nil "~{~a~}"
          (loop for run in (tm--runs text)
                for position = (parse-integer (string-left-trim "fvar" run) :junk-allowed t)
                collect (cond ((not (search "_!1" run)) run)
                              ((char= (char run 0) #\f) (nth position *tm--unknowns*))
                              (t (format nil "(~a)" (tm--text (nth position *tm--variables*))))))))

(defun tm--flow-step (effort)
  "A step that proves the sequent, whose formula -1 is the instance of its equations at tm_now."
  (let ((*tm--edition* 2) (*tm--unread* nil) (*tm--variables* nil) (*tm--unknowns* nil) (*tm--held* nil))
    (multiple-value-bind (problem held)
        (tm--flow-problem (car (tm--antecedents)) (remove-if #'forall-expr? (cdr (tm--antecedents))) (tm--consequents))
      (let* ((answer (tm--answer problem effort))
             (check (tm--certificate-in answer))
             (script (and check (let ((*read-eval* nil)) (cddr (read-from-string (third answer)))))))
        (setq *tm--left* problem)
        (unless check
          (tm--give-up "~a: ~a" (car answer)
                       (tm--with-names (reduce #'(lambda (text name) (replace-all-str text (tm--function-name name) name))
                                               *tm--unknowns*
                                               :initial-value (replace-all-str (or (cadr answer) "") "time_" "t"))
                                       *tm--variables*)))
        (flet ((terms (key) (mapcar #'tm--in-sequent (getf script key))))
          `(then (hide -1)
                 ,(tm--checked check `(tm-control-at__ ,(terms :at) ,(terms :states) ,held ,(terms :inputs)
                                                        ("##" ,@(getf script :expand)) nil))))))))

(defun tm--about-solutions? ()
  (some #'(lambda (formula) (tm--subterms formula #'(lambda (part) (tm--applies? part 2 "deriv"))))
        (append (tm--antecedents) (tm--consequents))))

(defun tm--initial-value-problem ()
  "The number of the antecedent with the equations, if another gives a function a value. It then has the say on a failure."
  (let ((equations (find-if #'minusp (tm--fnums #'tm--equations?))))
    (when (and equations (some #'(lambda (formula) (and (equation? formula) (application? (args1 formula))))
                               (tm--antecedents)))
      (setq *tm--notes* nil)
      (if (get-declarations '|check_control|)
          equations
          (not (tm--note "import taylor_models@check_control for differential equations."))))))

(defstrat tm-by-flow__ (effort)
  (if (tm--about-solutions?)
      (then (skosimp*)
            (let ((equations (tm--initial-value-problem)))
              (if equations
                  (then (copy equations)
                        (name "tm_now" "0")
                        (hide -1)
                        (inst -1 "tm_now")
                        (let ((step (or (catch 'tm--unreadable (tm--flow-step effort)) '(skip)))) step))
                  (skip))))
      (skip))
  "[taylor_models] Proves a claim about functions that a hypothesis says solve differential equations.")
