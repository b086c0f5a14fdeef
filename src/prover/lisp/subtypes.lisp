;;; Spares PVS the searches for a subtype that it has seen fail. Loaded after hook.lisp.
;;;
;;; For each operator of a term PVS tries every judgement, and for each of those every known subtype.
;;; It remembers the answers only for one theory or one proof. Here the failures stay, for as long
;;; as the same subtypes are known. Nothing here can make a type a subtype: that is always PVS's
;;; own answer, so a fault would add a TCC or fail a proof.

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
