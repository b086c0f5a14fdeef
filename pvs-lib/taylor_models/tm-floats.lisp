;;; -*- Mode: Lisp -*-
;;; Leads from a call of check_floats to the terms of a goal about a floating-point program.
;;;
;;; The check says that the claim holds of any values that meet an equation for each node. These
;;; values become the goal's own terms all at once, since each step of PVS reads the whole sequent.

(in-package :pvs)

(defstrat tm-float-unfold__ (words)
  (if words
      (let ((word (list (car words))) (others (cdr words)))
        (then (repeat (try (tm-expand__ word "tm_check") (beta "tm_check") (skip)))
              (tm-float-unfold__ others)))
      (skip))
  "[taylor_models] Unfolds each of WORDS on its constructors, without simplifying.")

(defun tm--under-label (label)
  "The antecedent that has LABEL."
  (loop for sform in (s-forms *goal*)
        when (member label (label sform) :test #'string=) return (args1 (formula sform))))

(defun tm--in-order (formula &optional rest)
  "The conjuncts of FORMULA, before the list REST."
  (if (conjunction? formula)
      (tm--in-order (args1 formula) (tm--in-order (args2 formula) rest))
      (cons formula rest)))

(defvar *tm--node-terms* nil "The term of each node, by its number.")
(defvar *tm--whole* nil "The inputs that are integers. The checker has the floor of each.")

(defun tm--node-term (value terms)
  "VALUE, with the term that the table TERMS has for each node in it."
  (cond ((null (freevars value)) value)
        ((application? (operator value)) (gethash (number (argument value)) terms))
        (t (let ((parts (loop for part in (arguments value) collect (tm--node-term part terms))))
             (cond ((branch? value) (apply #'make!-if-expr parts))
                   ((and (tm--applies? value 1 "floor") (member (car parts) *tm--whole* :test #'tc-eq)) (car parts))
                   (t (make!-application* (operator value) parts)))))))

(defun tm--node-pages (nodes names)
  "The pages with the term of each node. NODES and NAMES are equations in one order, and a term that
is the right side of one of NAMES gives way to the left."
  (let* ((terms (setq *tm--node-terms* (make-hash-table)))
         (blank (pc-typecheck (pc-parse "LAMBDA (tm_page: nat): LAMBDA (tm_node: nat): 0::real" 'expr)))
         (pages nil))
    (flet ((entry (number value) (mk-assignment 'uni (list (list number)) value)))
      (dolist (node nodes)
        (let ((page (argument (operator (args1 node))))
              (number (argument (args1 node)))
              (term (tm--node-term (args2 node) terms)))
          (when (and names (tc-eq term (args2 (car names)))) (setq term (args1 (pop names))))
          (unless (and pages (tc-eq page (caar pages))) (push (list page) pages))
          (push (entry number (setf (gethash (number number) terms) term)) (cdar pages))))
      (make!-update-expr blank (loop for (page . entries) in pages
                                     collect (entry page (make!-update-expr (expression blank) entries)))))))

(defun tm--node-equations ()
  (tm--in-order (args1 (expression (tm--under-label "tm_check")))))

(defun tm--pagination (nodes)
  "The function from the number of each of NODES to its page. There are a few times fewer pages than
nodes on one, which costs least."
  (let* ((count (1+ (number (argument (args1 (car (last nodes)))))))
         (size (* 3 (isqrt count))))
    (labels ((choice (from to)
               (let ((middle (floor (+ from to) 2)))
                 (if (= middle from)
                     from
                     (format nil "IF tm_node < ~d THEN ~a ELSE ~a ENDIF" (* middle size) (choice from middle) (choice middle to))))))
      (format nil "LAMBDA (tm_node: nat): ~a" (choice 0 (ceiling count size))))))

(defun tm--named ()
  "The equations of the sequent for the names of a long lemma."
  (remove-if-not #'(lambda (formula) (and (equation? formula) (eql (search "tm_name" (tm--operator (args1 formula))) 0)))
                 (remove-duplicates (mapcan #'tm--in-order (tm--antecedents))
                                    :key #'(lambda (formula) (if (equation? formula) (tm--operator (args1 formula)) ""))
                                    :test #'equal :from-end t)))

(defun tm--float-inputs (inputs)
  (let ((*tm--constants* (make-hash-table :test 'equal))) (mapcar #'tm--coordinate inputs)))

(defstrat tm-float-floors__ ()
  (let ((step `(then (skip) ,@(loop for input in *tm--whole*
                                    append `((lemma "floor_int") (instantiate -1 (,input)) (repeat (replace -1)) (hide -1))))))
    step)
  "[taylor_models] Replaces the floor of each whole input by that input.")

(defstrat tm-float-claim__ (inputs)
  (then (let ((whole (setq *tm--whole* (remove-if-not #'tm--integer? (tm--float-inputs inputs))))) (tm-float-floors__))
        (forward-chain "check_floats_paged")
        (label "tm_check" -1)
        (label "tm_call" -2)
        (let ((terms (list (tm--point inputs) '_ '_))) (instantiate "tm_check" terms))
        (tm-float-unfold__
         ("fp_listed?" "fp_value" "fp_true?" "fp_apply1" "fp_apply2" "fp_called" "fp_relates?" "ck_pick"))
        (let ((terms (list (tm--pagination (tm--node-equations)) '_))) (instantiate "tm_check" terms))
        (expand "fp_paged" "tm_check" :if-simplifies t :assert? none)
        (let ((pages (tm--node-pages (tm--node-equations) (tm--named)))) (instantiate "tm_check" pages))
        (beta "tm_check")
        (tm-float-floors__)
        ;; This finds nothing to replace, but on its way it strikes out each a = a.
        (replace "tm_call" "tm_check")
        (hide "tm_call"))
  "[taylor_models] Turns formula -1, a call of check_floats, into its claim at the INPUTS.")

(defun tm--float-stripping (goal inputs)
  "The steps that strip GOAL. Its first variables become the INPUTS, and the others are names."
  (cond ((forall-expr? goal)
         (let ((constants (loop for nil in (bindings goal) for place from 0
                                collect (or (pop inputs) (format nil "tm_name~d" place)))))
           (cons `(skolem 1 ,constants) (tm--float-stripping (expression goal) inputs))))
        ((implication? goal) (cons '(flatten-disjunct 1 :depth 1) (tm--float-stripping (args2 goal) inputs)))
        ((let-expr? goal) '((beta 1)))))

(defstrat tm-float-fact__ (name nodes)
  (let ((terms (loop for node in nodes collect (gethash node *tm--node-terms*))))
    (then (lemma name)
          (tm-label-first__ "tm_fact")
          (repeat (let ((facts (mapcar #'formula (select-seq (s-forms *goal*) "tm_fact")))
                        (names (tm--qualified (tm--subterms facts #'tm--float-unfoldable?))))
                    (if names (then (expand names "tm_fact" :assert? none) (beta "tm_fact")) (skip))))
          (if terms (branch (instantiate "tm_fact" terms) ((skip) (assert))) (skip))
          (unlabel "tm_fact")))
  "[taylor_models] Adds the lemma NAME about reals, at the terms of NODES.")

(defstrat tm-float-facts__ (using)
  (let ((steps `(then ,@(loop for (name . nodes) in using collect `(tm-float-fact__ ,name ,nodes)))))
    (then steps (tm-float-floors__) (tm-expand-all__ ("##" "[||]")) (beta) (tm-float-words__)))
  "[taylor_models] Adds the lemmas of USING, in the words of the checker.")

(defstep tm-floats-claim (check count &key using)
  (let ((inputs (loop for place below count collect (format nil "tm_input~d" place)))
        (stripping `(then (skip) ,@(tm--float-stripping (car (tm--consequents)) inputs))))
    (then stripping (lemma check) (tm-float-claim__ inputs) (if using (tm-float-facts__ using) (skip)) (bddsimp)))
  "[taylor_models] Proves a lemma with COUNT inputs from CHECK, a call of check_floats. Each entry of
USING has a lemma that the check takes as a hypothesis, and the nodes that are its arguments."
  "Proving the lemma from its check")
