;;; Gives NASALib's lemmas of real arithmetic to a bare (taylor-model). See lemmas.rs.

(in-package :pvs)

;;;; Which lemmas count

(defparameter *bench-vocabulary*
  '("+" "-" "*" "/" "<" "<=" ">" ">=" "=" "/=" "TRUE" "FALSE" "NOT" "AND" "&" "OR" "IMPLIES" "=>" "WHEN"
    "IFF" "<=>" "IF" "abs" "min" "max" "sqrt" "exp" "ln" "pi" "sin" "cos" "tan" "asin" "acos" "atan"
    "real_pred" "number_field_pred"))

(defvar *bench-verdicts* (make-hash-table :test 'eq) "For each definition met, whether it is arithmetic.")

(defgeneric bench-arithmetic? (thing)
  (:documentation "Whether THING, with its definitions unfolded, has no quantifier and only the vocabulary.")
  (:method (thing) (declare (ignore thing)) nil)
  (:method ((things list)) (every #'bench-arithmetic? things))
  (:method ((term rational-expr)) t)
  (:method ((term tuple-expr)) (bench-arithmetic? (exprs term)))
  (:method ((term record-expr)) (bench-arithmetic? (mapcar #'expression (assignments term))))
  (:method ((term lambda-expr)) (bench-arithmetic? (expression term)))
  (:method ((term field-application)) (bench-arithmetic? (argument term)))
  (:method ((term projection-application)) (bench-arithmetic? (argument term)))
  (:method ((term name-expr))
    (or (variable? term)
        (member (id term) *bench-vocabulary* :test #'string=)
        (bench-arithmetic? (declaration term))))
  (:method ((term application))
    (cond ((and (name-expr? (operator term)) (string= (id (operator term)) "^"))
           (and (rational-expr? (args2 term)) (bench-arithmetic? (args1 term))))
          ((and (typep term '(or equation disequation)) (funtype? (find-supertype (type (args1 term))))) nil)
          (t (bench-arithmetic? (list (operator term) (argument term))))))
  (:method ((decl formal-const-decl)) t)
  (:method ((decl def-decl)) nil)
  (:method ((decl const-decl))
    (unless (nth-value 1 (gethash decl *bench-verdicts*))
      (setf (gethash decl *bench-verdicts*) (and (definition decl) (bench-arithmetic? (definition decl)))))
    (values (gethash decl *bench-verdicts*)))
  (:method ((type dep-binding)) (bench-arithmetic? (type type)))
  (:method ((type recordtype)) (bench-arithmetic? (mapcar #'type (fields type))))
  (:method ((type subtype))
    (or (tc-eq type *real*)
        (and (type-name? (print-type type)) (string= (id (print-type type)) "Sign"))
        (bench-arithmetic? (list (supertype type) (predicate type))))))

(defun bench-statement (decl)
  "The closed formula of DECL, if that is a lemma about all reals, vectors and signs."
  (when (and (formula-decl? decl) (not (generated-by decl)) (not (tcc? decl)) (not (axiom? decl)))
    (with-context decl
      (let ((closed (or (closed-definition decl) (universal-closure (definition decl)))))
        (loop for body = closed then (expression body)
              while (forall-expr? body)
              append (mapcar #'type (bindings body)) into types
              finally (return (and (bench-arithmetic? (cons body types)) closed)))))))

(defun bench-steps (script)
  "The steps of a stored proof, in which each node is a label, a command and the subproofs."
  (if (and (consp script) (consp (cdr script)) (consp (second script)))
      (1+ (reduce #'+ (mapcar #'bench-steps (third script))))
      0))

(defun bench-chosen? (name every seed)
  "Whether the lemma NAME is in the sample, which is the same in every Lisp."
  (let ((hash (reduce #'(lambda (hash character) (mod (* (logxor hash (char-code character)) 16777619) (ash 1 32)))
                      (format nil "~d ~a" seed name) :initial-value 2166136261)))
    (zerop (mod (ash hash -8) every))))

;;;; Proving

(defun bench-host (name theory)
  "A new theory with the parameters of THEORY, which imports it by NAME, and has one lemma."
  (let ((host (format nil "host_~a" (substitute #\_ #\@ name)))
        (parameters (formals-sans-usings theory)))
    (with-open-file (out (make-pathname :name host :type "pvs") :direction :output :if-exists :supersede)
      (format out "~a~@[[~{~a: ~a~^, ~}]~]: THEORY BEGIN~%" host
              (loop for parameter in parameters
                    append (list (id parameter) (unparse (declared-type parameter) :string t))))
      (format out "IMPORTING taylor_models@strategies~%IMPORTING ~a~@[[~{~a~^, ~}]~]~%" name (mapcar #'id parameters))
      (format out "guest: LEMMA FALSE~%END ~a~%" host))
    (get-typechecked-theory host)))

(defun bench-proves? (host theory statement seconds)
  "Whether (taylor-model) proves STATEMENT, of THEORY, as the lemma of HOST."
  (let* ((guest (find '|guest| (remove-if-not #'formula-decl? (theory host)) :key #'id))
         (instance (theory-name (car (last (remove-if-not #'importing? (theory host))))))
         (formula (if (actuals instance) (with-context guest (subst-mod-params statement instance theory)) statement)))
    (setf (definition guest) formula (closed-definition guest) formula (proofs guest) nil)
    (make-default-proof guest '("" (taylor-model)))
    (with-context host (read-strategies-files))
    (handler-case (sb-ext:with-timeout seconds (eq (status-flag (rerun-prove guest)) '!))
      (serious-condition (condition) (format t "~&stopped: ~a~%" condition)))))

(defun bench-theory (name out every seed seconds)
  (loop with theory = (get-typechecked-theory name) and host = nil
        for decl in (theory theory)
        for full-name = (and (formula-decl? decl) (format nil "~a.~a" name (id decl)))
        for statement = (and full-name (bench-chosen? full-name every seed) (bench-statement decl))
        when statement
        do (setq host (or host (bench-host name theory)))
           (let* ((start (get-internal-real-time))
                  (proved? (bench-proves? host theory statement seconds)))
             (format out "~a ~:[open~;proved~] ~d ~,2f~%" full-name proved? (bench-steps (justification decl))
                     (/ (- (get-internal-real-time) start) internal-time-units-per-second))
             (finish-output out))))

;; FILE gets a line for each lemma: its name, its verdict, the steps of its own proof, and the
;; seconds. The last line is "end", or else an error.
(defun bench-lemmas (file theories every seed seconds)
  (with-open-file (out file :direction :output :if-exists :supersede)
    (handler-case
        (let ((*noninteractive* t))
          (tm2pvs-begin)
          (tm2pvs-compile-quickly)
          (dolist (name theories) (bench-theory name out every seed seconds))
          (format out "end~%"))
      (error (condition) (format out "~a~%" condition))))
  (bye 0))
