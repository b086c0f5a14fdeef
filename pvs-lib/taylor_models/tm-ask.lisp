;;; -*- Mode: Lisp -*-
;;; Asks tm2pvs for certificates, and keeps what there is to say if the proof fails.

(in-package :pvs)

;; These outlive a step, since a proof takes many. Each command starts them afresh.
(defvar *tm--notes* nil "Why the attempts so far have failed, the latest first.")
(defvar *tm--found* nil "The certificates that the proof so far has used, the latest first.")

(defparameter *tm--note-width* 400)

(defun tm--note (control &rest arguments)
  (let ((text (format nil "~?" control arguments)))
    (pushnew (if (> (length text) *tm--note-width*)
                 (format nil "~a ..." (subseq text 0 *tm--note-width*))
                 text)
             *tm--notes* :test #'string=)))

(defun tm--give-up (control &rest arguments)
  (apply #'tm--note control arguments)
  (throw 'tm--unreadable nil))

(defun tm--print-notes (command)
  (dolist (note (reverse *tm--notes*))
    (format t "~&~a: ~a~%" command note)))

(defun tm--variable-name (position)
  (format nil "var~a_" position))

(defun tm--with-names (message variables)
  (loop for variable in variables for position from 0
        do (setq message (replace-all-str message (tm--variable-name position) (tm--text variable))))
  message)

(defun tm--answer (problem effort &rest options)
  "The lines that tm2pvs certify prints for the .tm text PROBLEM."
  (or (ignore-errors
        (uiop:run-program (list* "tm2pvs" "certify" "--effort" (format nil "~d" effort) options)
                          :input (list problem) :output :lines :ignore-error-status t))
      (tm--give-up "tm2pvs gave no answer. Is it on the PATH, and as new as this library?")))

(defun tm--certificate-in (answer variables)
  "The certificate in the ANSWER to a problem in VARIABLES."
  (if (and (string= (car answer) "certificate") (cadr answer))
      (cadr answer)
      (tm--give-up "~a: ~a" (car answer) (tm--with-names (or (cadr answer) "") variables))))
