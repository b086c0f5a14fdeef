;;; Spares PVS the comparisons of types that are bound to fail. Loaded after hook.lisp.
;;;
;;; For each operator of a term PVS tries every judgement, and for each of those every known subtype.
;;; It remembers the answers only for one theory or one proof. Here the failures stay, for as long
;;; as the same subtypes are known, and predicates are compared only where their hashes agree.
;;; Nothing here can make a type a subtype: that is always PVS's own answer, so a fault would add a
;;; TCC or fail a proof.

(in-package :pvs)

;; The known subtypes that are about a type, and the types to which they do not lead.
(defstruct tm2pvs-type entries failures)

(defparameter *tm2pvs-most-failures* 1000 "For one type, so that a long run does not gather them.")
(defvar *tm2pvs-subtypes* (make-hash-table :test #'equal) "A table of types for each list of known subtypes.")
(defvar *tm2pvs-last-subtypes* nil "The list that was asked about last, and its table.")

;; PVS's own test tells whether an entry is about the type, if the entry is made to say `boolean`.
(defun tm2pvs-entries-about (type known)
  (remove-if-not (lambda (entry) (subtype-of-test type *boolean* (list (first entry) *boolean*))) known))

(defun tm2pvs-about (type)
  (let ((known (current-known-subtypes)))
    (unless (and *tm2pvs-last-subtypes* (eq known (car *tm2pvs-last-subtypes*)))
      (setq *tm2pvs-last-subtypes*
            (cons known (or (gethash known *tm2pvs-subtypes*)
                            (setf (gethash known *tm2pvs-subtypes*)
                                  (make-hash-table :test #'eq #+sbcl :weakness #+sbcl :key))))))
    (let ((types (cdr *tm2pvs-last-subtypes*)))
      (or (gethash type types)
          (setf (gethash type types) (make-tm2pvs-type :entries (tm2pvs-entries-about type known)))))))

(defun tm2pvs-by-known-subtypes (type wanted)
  (let ((about (tm2pvs-about type)))
    (cond ((or (null (tm2pvs-type-entries about)) (member wanted (tm2pvs-type-failures about))) nil)
          ((check-known-subtypes* type wanted (tm2pvs-type-entries about)))
          ;; Inside another search PVS cuts this one short, and a type with variables comes only once.
          ((or (rest *subtypes-seen*) (freevars wanted)) nil)
          (t (setf (tm2pvs-type-failures about)
                   (let ((all (cons wanted (tm2pvs-type-failures about))))
                     (if (nthcdr *tm2pvs-most-failures* all) (list wanted) all)))
             nil))))

;; While it looks for a conversion, PVS compares types in another way.
(tm2pvs-wrap 'check-known-subtypes
             (lambda (ask type wanted)
               (if (or *checking-conversions* *strong-tc-eq-flag*)
                   (funcall ask type wanted)
                   (tm2pvs-by-known-subtypes type wanted))))

;; PVS asks whether each conjunct of one type's predicates is among those of others, and builds all
;; of them anew for each question. Equal conjuncts have equal hashes, which are kept.
(defvar *tm2pvs-hashes* (make-hash-table :test #'eq #+sbcl :weakness #+sbcl :key))
(defvar *tm2pvs-number* nil "The variable of which the conjuncts speak.")

(defun tm2pvs-conjuncts (predicate)
  (unless *tm2pvs-number* (setq *tm2pvs-number* (make-variable-expr (make!-bind-decl '% *number*))))
  (unless (everywhere-true? predicate)
    (make-preds-with-same-binding* *tm2pvs-number* (list predicate))))

;; The hashes of all that a type of numbers says. Any other type gives :other.
(defun tm2pvs-hashes (type)
  (typecase type
    (dep-binding (tm2pvs-hashes (type type)))
    (subtype (or (gethash type *tm2pvs-hashes*)
                 (setf (gethash type *tm2pvs-hashes*)
                       (let ((above (tm2pvs-hashes (supertype type))))
                         (if (listp above)
                             (append (mapcar #'pvs-sxhash (tm2pvs-conjuncts (predicate type))) above)
                             above)))))
    (t (if (tc-eq type *number*) nil :other))))

(defun tm2pvs-lack? (types wanted)
  (let ((needed (tm2pvs-hashes wanted)) (given (mapcar #'tm2pvs-hashes types)))
    (and (listp needed)
         (every #'listp given)
         (notevery (lambda (hash) (some (lambda (hashes) (member hash hashes)) given)) needed))))

(tm2pvs-wrap 'predicate-subtype-of?
             (lambda (ask type wanted above)
               (unless (tm2pvs-lack? (list type) wanted) (funcall ask type wanted above))))
(tm2pvs-wrap 'argtype-intersection-in-judgement-type?
             (lambda (ask types wanted)
               (unless (and (listp types) (tm2pvs-lack? types wanted)) (funcall ask types wanted))))
