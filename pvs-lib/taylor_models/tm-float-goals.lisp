;;; -*- Mode: Lisp -*-
;;; Proves a user's goal about floating point. The sequent is brought to the words of ieee754, and
;;; tm2pvs takes it term for term, so the claim of its check is the sequent again.

(in-package :pvs)

(defun tm--float-goal? ()
  (and (get-declarations '|round64|)
       (tm--sequent-terms #'tm--about-floats?)))

(defun tm--about-floats? (expr &optional (seen (list nil)))
  "Whether the name EXPR rounds, by itself or by its definition."
  (and (name-expr? expr)
       (const-decl? (declaration expr))
       (not (member (declaration expr) seen))
       (push (declaration expr) (cdr seen))
       (or (tm--from? expr "ieee754" "round64" "round32" "ulp64" "ulp32" "libm64" "libm32")
           (and (not (tm--prelude? expr))
                (definition (declaration expr))
                (tm--subterms (definition (declaration expr)) #'(lambda (part) (tm--about-floats? part seen)))))))

;;;; Preparing

(defun tm--float-format (formula)
  "The sort of a variable, if FORMULA says that it is a float."
  (and (application? formula)
       (tm--from? formula "ieee754" "float64?" "float32?")
       (or (name-expr? (args1 formula)) (not (tm--float-operation? (args1 formula))))
       (string-right-trim "?" (tm--operator formula))))

(defun tm--float-expansion ()
  "A step that unrolls a recursion or expands definitions, in all formulas but those that make a variable a float."
  (let* ((fnums (tm--fnums #'(lambda (formula) (not (and (tm--float-format formula) (member formula (tm--antecedents)))))))
         (names (tm--subterms (mapcar #'formula (select-seq (s-forms *goal*) fnums)) #'tm--float-unfoldable?))
         (loops (tm--fnums #'(lambda (formula) (tm--subterms formula #'tm--unrollable?)))))
    (cond (loops (tm--unrolling-step (car loops)))
          (names `(expand ,(tm--qualified names) ,fnums :assert? none))
          (t '(skip)))))

(defstrat tm-float-expand__ (&optional (left 400))
  (then (beta)
        (tm-open-sequent__)
        (let ((step (if (plusp left) (tm--float-expansion) '(skip))) (fewer (1- left)))
          (try step (tm-float-expand__ fewer) (skip))))
  "[taylor_models] Skolemizes, and expands what the reader of floats does not know.")

(defun tm--float-naming ()
  "The number of an antecedent that only names a term."
  (find-if #'minusp
           (tm--fnums #'(lambda (formula)
                          (and (tm--comparison? formula "=") (tm--arbitrary? (args1 formula))
                               (not (tm--subterms (args2 formula) #'(lambda (part) (tc-eq part (args1 formula))))))))))

(defstrat tm-float-prepare__ ()
  (then (tm-float-expand__)
        (let ((typed (tm--sequent-terms #'(lambda (expr) (and (tm--float-variable? expr) (subtype? (type expr))
                                                              (not (tc-eq (type expr) *real*)))))))
          (if typed (then (typepred! typed :all? t) (tm-float-expand__)) (skip)))
        (repeat (let ((fnum (tm--float-naming))) (if fnum (then (replace fnum) (hide fnum)) (skip))))
        (tm-float-words__))
  "[taylor_models] Brings the sequent to the words of ieee754.")

;;;; Reading

(defun tm--float-variable? (expr)
  (and (or (name-expr? expr) (tm--component? expr))
       (tm--real? expr) (null (freevars expr)) (not (tm--float-operation? expr))))

(defun tm--float-text (expr)
  "EXPR as a .tm text. A term that is no operation counts as a variable."
  (let ((word (tm--float-word expr)))
    (cond ((rational-expr? expr) (format nil "(~a)" (number expr)))
          (word (format nil "~?" (fourth word) (and (application? expr) (mapcar #'tm--float-text (arguments expr)))))
          ((branch? expr)
           (format nil "(if ~a then ~a else ~a)" (tm--float-claim (condition expr))
                   (tm--float-text (then-part expr)) (tm--float-text (else-part expr))))
          (t (car (tm--read-variable expr))))))

(defun tm--float-claim (formula)
  (flet ((joined (word) (format nil "(~a ~a ~a)" (tm--float-claim (args1 formula)) word (tm--float-claim (args2 formula)))))
    (cond ((negation? formula) (format nil "(not ~a)" (tm--float-claim (args1 formula))))
          ((conjunction? formula) (joined "and"))
          ((disjunction? formula) (joined "or"))
          ((implication? formula) (joined "implies"))
          ((iff-or-boolean-equation? formula) (joined "iff"))
          ((tm--comparison? formula "<" "<=" ">" ">=" "=" "/=")
           (format nil "~a ~a ~a" (tm--float-text (args1 formula)) (tm--operator formula) (tm--float-text (args2 formula))))
          (t (throw 'tm--unreadable nil)))))

(defun tm--float-variables (formula)
  "The variables of FORMULA, or :unread."
  (let ((*tm--variables* nil))
    (if (catch 'tm--unreadable (tm--float-claim formula)) *tm--variables* :unread)))

(defun tm--float-end (variable upper?)
  "The text of the best bound that a formula gives VARIABLE on one side, or NIL."
  (let* ((orderings (append (loop for formula in (tm--antecedents) append (tm--orderings formula t))
                            (loop for formula in (tm--consequents) append (tm--orderings formula nil))))
         (ends (loop for (a . b) in orderings
                     when (tc-eq (if upper? a b) variable) collect (if upper? b a)
                     when (and (tm--applies? a 1 "abs") (tc-eq (args1 a) variable))
                     collect (if upper? b (make!-minus b))))
         (numbers (sort (remove nil (mapcar #'tm--rational ends)) (if upper? #'< #'>))))
    (if numbers
        (princ-to-string (car numbers))
        (loop for end in ends
              thereis (let ((*tm--variables* nil)) (let ((text (tm--float-text end))) (and (null *tm--variables*) text)))))))

(defun tm--float-domain (variable)
  "What follows the name of VARIABLE in its declaration, or NIL if it may be of any size."
  (let* ((formats (loop for formula in (tm--antecedents)
                        when (and (tm--float-format formula) (tc-eq (args1 formula) variable))
                        collect (tm--float-format formula)))
         (sort (if (tm--integer? variable) "int" (car (sort formats #'string<))))
         (lo (tm--float-end variable nil))
         (hi (tm--float-end variable t)))
    (and (or (and lo hi) (and sort (string/= sort "int")))
         (format nil "~@[: ~a~] in ~:[(-inf~;[~:*~a~], ~:[inf)~;~:*~a]~]" sort lo hi))))

(defun tm--float-problem ()
  "The sequent as a .tm text, and what that has lost. It sets *tm--variables*."
  (let ((losses nil) (hypotheses nil) (goals nil))
    (loop for sform in (s-forms *goal*)
          for given? = (negation? (formula sform))
          for formula = (if given? (args1 (formula sform)) (formula sform))
          for variables = (tm--float-variables formula)
          for unbounded = (and (listp variables) (find-if-not #'tm--float-domain variables))
          do (cond ((and given? (tm--float-format formula) (not (tm--integer? (args1 formula)))))
                   ((eq variables :unread) (setq losses (append losses (tm--formula-losses formula))))
                   (unbounded (push (tm--loss "ignored, as ~a is no float and lacks a constant bound: ~a" unbounded formula) losses))
                   (given? (push formula hypotheses))
                   (t (push formula goals))))
    (unless (or goals hypotheses)
      (tm--note "undecided: no formula could be read.")
      (dolist (loss losses) (tm--note "~a" loss))
      (throw 'tm--unreadable nil))
    ;; The smaller come first, as the side conditions of the larger do.
    (flet ((texts (formulas) (sort (mapcar #'tm--float-claim (reverse formulas)) #'< :key #'length)))
      (let* ((claims (append (texts hypotheses)
                             (loop for text in (butlast (texts goals)) collect (format nil "(not ~a)" text))))
             (goal (or (car (last (texts goals))) (format nil "(not ~a)" (car (last claims))))))
        (values (format nil "~:{var ~a~a % ~a~%~}prove goal: ~{~a implies ~}~a~%"
                        (loop for variable in *tm--variables* for position from 0
                              collect (list (tm--variable-name position) (tm--float-domain variable)
                                            (substitute #\Space #\Newline (tm--text variable))))
                        (if goals claims (butlast claims)) goal)
                (append losses
                        (tm--variable-losses *tm--variables*)
                        (tm--type-losses #'(lambda (constant) (member constant *tm--variables* :test #'tc-eq)))))))))

;;;; Proving

(defun tm--for-floats? (certificate)
  (and (stringp certificate) (eql (search "fp_" certificate) 0)))

(defparameter *tm--float-constructors*
  '("fp_let" "fp_join" "fp_input" "fp_number" "fp_unary" "fp_binary" "fp_if" "v_0" "v_next" "binary64" "binary32"
    "fp_neg" "fp_abs" "fp_floor" "fp_two" "fp_call" "fp_rounded" "fp_gap" "fp_add" "fp_sub" "fp_mul" "fp_div" "fp_min"
    "fp_max" "f_sqrt" "f_exp" "f_ln" "f_sin" "f_cos" "f_atan" "f_cbrt" "f_pi" "fp_compare" "fp_within" "fp_float"
    "fp_finite" "fp_not" "fp_and" "fp_or" "fp_implies" "fp_lt" "fp_le" "fp_gt" "fp_ge" "fp_ne" "fp_eq" "rl_chunk" "rl_join"))

(defun tm--float-certificate? (text)
  "As tm--certificate?, for the arguments of check_floats."
  (and (every #'(lambda (word) (or (every #'digit-char-p word) (member word *tm--float-constructors* :test #'string=)))
              (uiop:split-string text :separator (format nil "(), /^*.-~%")))
       (= (count #\( text) (count #\) text))))

(defun tm--float-attempt (certificate effort print?)
  "A step that proves the prepared sequent, or NIL."
  (catch 'tm--unreadable
    (let ((*tm--variables* nil))
      (multiple-value-bind (problem losses) (tm--float-problem)
        (let* ((answer (and (not certificate) (tm--answer problem effort "--sequent")))
               (found (or certificate (tm--certificate-in answer))))
          (unless found
            (setq *tm--left* problem)
            (tm--explain answer *tm--variables* losses)
            (throw 'tm--unreadable nil))
          (unless (tm--float-certificate? found) (tm--give-up "that is not a certificate."))
          (when print? (format t "~&(taylor-model :certificate ~s~{ ~s~})~%" found (cdr print?)))
          `(branch (case ,(format nil "check_floats(~a)" found))
                   ((then (tm-float-claim__ ,*tm--variables*)
                          (tm-expand-all__ ("##" "[||]"))
                          (beta)
                          (tm-float-spell__)
                          (bddsimp)
                          (tm-hide__ tm--float-computed?)
                          (tm-linear__))
                    (eval-formula 1 :quiet? t)
                    (then (hide-all-but 1) (tm-tcc$)))))))))

(defun tm--float-computed? (formula)
  (and (application? formula) (tm--subterms (arguments formula) #'(lambda (part) (tm--from? part "ieee754" "round64" "round32")))))

(defstrat tm-by-floats__ (certificate effort print?)
  (if (get-declarations '|check_floats|)
      (then (tm-float-prepare__)
            (let ((step (or (tm--float-attempt certificate effort print?) '(skip)))) step))
      (let ((noted (tm--note "import taylor_models@check_floats for a goal about floating point."))) (skip)))
  "[taylor_models] Proves a goal with round64 and the other words of ieee754.")
