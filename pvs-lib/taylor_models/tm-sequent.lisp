;;; -*- Mode: Lisp -*-
;;; Reads a prepared sequent as problems for the rules.

(in-package :pvs)

;; The sequent holds if one of its parts does. An antecedent is a part by its negation. The KIND
;; is :formula, :integrable, :exists, or :whole for the fact that a variable is an integer.
(defstruct (tm-part (:constructor tm--part (kind fnum formula tree &optional bindings)))
  kind fnum formula tree bindings name)

(defun tm--part-variables (part)
  (tm--tree-variables (tm-part-tree part)))

(defun tm--variables-of (parts all)
  "The variables of PARTS, in the order in which ALL the parts first use them."
  (let ((used (mapcan #'tm--part-variables parts)))
    (remove-if-not #'(lambda (variable) (member variable used :test #'tc-eq))
                   (remove-duplicates (mapcan #'tm--part-variables all) :test #'tc-eq :from-end t))))

(defun tm--integer? (expr)
  (subtype-of? (type expr) *integer*))

(defun tm--whole-tree (variable)
  (let ((tree (list :variable variable)))
    (list :eq (list :call (assoc "floor" *tm--table* :test #'string=) tree) tree)))

;;;; Existence

(defun tm--type-tree (expr type)
  "That EXPR, an existential variable or a field of one, has the TYPE."
  (cond ((dep-binding? type) (tm--type-tree expr (type type)))
        ((tc-eq type *real*) :true)
        ((tc-eq type *integer*) (tm--whole-tree expr))
        ((tc-eq type *rational*) (tm--unreadable))
        ((subtype? type)
         (tm--and (tm--type-tree expr (supertype type))
                  (tm--formula-tree (tm--unfolded (make!-application (predicate type) expr)) 1)))
        ((tm--compound? expr)
         (tm--all (loop for field in (tm--components expr) collect (tm--type-tree field (type field)))))
        (t (tm--unreadable))))

(defun tm--existence-part (fnum formula)
  "The part for an existential consequent or a universal antecedent."
  (let ((body formula) (*tm--witnesses* nil))
    (loop while (if (plusp fnum) (exists-expr? body) (forall-expr? body))
          do (setq *tm--witnesses* (append *tm--witnesses* (bindings body)) body (expression body)))
    (tm--part :exists fnum formula
              (tm--all (append (loop for binding in *tm--witnesses*
                                     collect (tm--type-tree (make-variable-expr binding) (type binding)))
                               (list (if (plusp fnum)
                                         (tm--formula-tree body 1)
                                         (tm--not (tm--formula-tree body -1))))))
              *tm--witnesses*)))

;;;; Parts

(defun tm--read-part (fnum formula)
  (cond ((if (plusp fnum) (exists-expr? formula) (forall-expr? formula)) (tm--existence-part fnum formula))
        ((minusp fnum) (tm--part :formula fnum formula (tm--not (tm--formula-tree formula -1))))
        ((and (tm--from? formula "integral_def" "Integrable?") (application? formula))
         (tm--part :integrable fnum formula
                   (list :le (list :mul (tm--number 0) (tm--integral-tree formula)) (tm--number 1))))
        (t (tm--part :formula fnum formula (tm--formula-tree formula 1)))))

(defvar *tm--unread* nil "The formulas, whole or in part, that tm--parts has left out.")

(defun tm--readable-part (fnum formula)
  "The part for FORMULA, or NIL. What it passes over goes to *tm--unread*."
  (let* ((*tm--skipped* nil)
         (part (catch 'tm--unreadable (tm--read-part fnum formula))))
    (when (and part (eq (tm-part-tree part) :true) (> *tm--edition* 1))
      (setf (tm-part-tree part) (list :lt (tm--number 0) (tm--number 1))))
    (let ((read? (and part (consp (tm-part-tree part)))))
      (setq *tm--unread* (append *tm--unread*
                                 (if (or (null part) (and *tm--skipped* (not read?))) (list formula) *tm--skipped*)))
      (and read? part))))

(defun tm--listed? (variable)
  "Whether an antecedent lists the values of VARIABLE, as the type Sign does, and they are integers."
  (labels ((lists? (formula)
             (if (disjunction? formula)
                 (every #'lists? (arguments formula))
                 (and (equation? formula) (tc-eq (args1 formula) variable) (integerp (tm--rational (args2 formula)))))))
    (some #'lists? (tm--antecedents))))

(defun tm--implied? (part others)
  "Whether PART adds nothing to OTHERS, as x >= 0 adds nothing to x > 0 for a posreal."
  (let ((tree (tm-part-tree part)))
    (flet ((has? (wanted) (find wanted others :key #'tm-part-tree :test #'tm--same-tree?)))
      (or (has? tree)
          (and (eq (car tree) :not)
               (case (caadr tree)
                 (:ge (has? (list :not (cons :gt (cdadr tree)))))
                 (:le (has? (list :not (cons :lt (cdadr tree)))))))))))

(defun tm--needed (parts)
  (if (= *tm--edition* 1)
      parts
      (let ((kept parts))
        (dolist (part parts kept)
          (when (and (eq (tm-part-kind part) :formula) (tm--implied? part (remove part kept)))
            (setq kept (remove part kept)))))))

(defun tm--parts ()
  "The parts of the sequent. Their names depend on the sequent alone, so certificates cite them."
  (let* ((read (remove nil (append (reverse (loop for formula in (tm--antecedents) for fnum downfrom -1
                                                  collect (tm--readable-part fnum formula)))
                                   (loop for formula in (tm--consequents) for fnum from 1
                                         collect (tm--readable-part fnum formula)))))
         (distinct (tm--needed
                    (remove-duplicates read :test #'(lambda (a b)
                                                      (and (eq (plusp (tm-part-fnum a)) (plusp (tm-part-fnum b)))
                                                           (tc-eq (tm-part-formula a) (tm-part-formula b)))))))
         (universal (remove :exists distinct :key #'tm-part-kind))
         (whole (loop for variable in (remove-if-not #'tm--integer? (tm--variables-of universal universal))
                      unless (and (> *tm--edition* 1) (tm--listed? variable))
                      collect (tm--part :whole nil variable (tm--not (tm--whole-tree variable)))))
         (parts (append distinct whole)))
    (loop for part in parts for number from 1 do (setf (tm-part-name part) (format nil "h~d" number)))
    parts))

;;;; Problems

(defun tm--consequent? (part)
  (and (tm-part-fnum part) (plusp (tm-part-fnum part))))

(defun tm--by-promise (parts)
  "PARTS with the likeliest goal first: consequents before antecedents, and the larger first."
  (flet ((size (part) (length (tm--subtrees (tm-part-tree part)))))
    (stable-sort (stable-sort (copy-list parts) #'> :key #'size)
                 #'(lambda (a b) (and (tm--consequent? a) (not (tm--consequent? b)))))))

(defun tm--defined-first (parts)
  "PARTS with those last that may be undefined, and of them the smaller first, as a side condition is."
  (flet ((rank (part) (if (tm--total? (tm-part-tree part)) 0 (length (tm--subtrees (tm-part-tree part))))))
    (if (= *tm--edition* 1) parts (stable-sort (copy-list parts) #'< :key #'rank))))

(defun tm--connected (goal parts)
  "Those of PARTS that a chain of shared variables links to GOAL, and then GOAL."
  (let ((variables (tm--part-variables goal)) (found nil))
    (loop for part = (find-if #'(lambda (part)
                                  (and (not (eq part goal)) (not (member part found))
                                       (intersection variables (tm--part-variables part) :test #'tc-eq)))
                              parts)
          while part
          do (push part found)
             (setq variables (union variables (tm--part-variables part) :test #'tc-eq)))
    (append (tm--defined-first (remove-if-not #'(lambda (part) (member part found)) parts)) (list goal))))

(defun tm--whole? (part)
  (eq (tm-part-kind part) :whole))

(defun tm--problems (parts)
  "Lists of parts, each with its goal last, such that the sequent holds if one list does. Parts
that share no variable hold or fail apart. An integer first counts as any real."
  (let ((left (remove :exists parts :key #'tm-part-kind)))
    (loop for goal in (tm--by-promise (remove-if #'tm--whole? parts))
          when (eq (tm-part-kind goal) :exists) collect (list goal)
          when (member goal left)
          append (let ((problem (tm--connected goal left)))
                   (setq left (remove-if #'(lambda (part) (member part problem)) left))
                   (if (some #'tm--whole? problem)
                       (list (remove-if #'tm--whole? problem) problem)
                       (list problem))))))

(defun tm--declarations ()
  (format nil "~{var ~a in (-inf, inf)~%~}"
          (loop for position below (length *tm--variables*) collect (tm--variable-name position))))

(defun tm--claim-text (part)
  (format nil "~@[exists ~{~a~^, ~}: ~]~a"
          (and (eq (tm-part-kind part) :exists)
               (loop for position below (length *tm--variables*) collect (tm--variable-name position)))
          (tm--source (tm-part-tree part))))

(defun tm--statement (part)
  (format nil "prove ~a: ~a~%" (tm-part-name part) (tm--claim-text part)))

(defun tm--problem-text (parts)
  (format nil "~a~{~a~}" (tm--declarations) (mapcar #'tm--statement parts)))

(defun tm--claim-tree (parts)
  "The claim that tm2pvs derives for PARTS: the last holds if the others fail."
  (let ((hypotheses (loop for part in (butlast parts) for tree = (tm-part-tree part)
                          collect (if (eq (car tree) :not) (cadr tree) (list :not tree)))))
    (list :implies
          (if hypotheses
              (reduce #'(lambda (a b) (list :and a b)) hypotheses :from-end t)
              (list :lt (tm--number 0) (tm--number 1)))
          (tm-part-tree (car (last parts))))))

(defun tm--file-text (parts)
  "PARTS as a .tm file of one claim, with a comment for each variable."
  (format nil "~:{% ~a is ~a~%~}~aprove goal: ~a~%"
          (loop for variable in *tm--variables* for position from 0
                collect (list (tm--variable-name position) (tm--text variable)))
          (tm--declarations)
          (if (eq (tm-part-kind (car parts)) :exists)
              (tm--claim-text (car parts))
              (tm--source (if (cdr parts) (tm--claim-tree parts) (tm-part-tree (car parts)))))))
