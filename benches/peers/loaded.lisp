;;; Times work inside a PVS that starts from the saved image. See loaded.rs.

(in-package :pvs)

(defun bench-seconds (work)
  (let ((start (get-internal-real-time)))
    (funcall work)
    (/ (- (get-internal-real-time) start) (float internal-time-units-per-second))))

(defun bench-typecheck (name)
  (typecheck-file name nil nil nil t))

(defun bench-prove (name)
  (bench-typecheck name)
  (let ((theory (get-theory name)))
    (install-prooflite-scripts name (id theory) 0 t)
    (proveit-theories (list theory) t nil)
    (unless (every #'proved? (provable-formulas theory))
      (error "~a is not proved" name))))

;; Each job is a function and the theories that it takes. FILE gets the seconds of each, or an error.
(defun bench-run (file &rest jobs)
  (tm2pvs-greet) ; Or the driver takes the image for broken, and discards it.
  (with-open-file (out file :direction :output)
    (handler-case
        (let ((*noninteractive* t))
          (tm2pvs-begin)
          (tm2pvs-compile-quickly)
          (loop for (work . names) in jobs
                do (format out "~f~%" (bench-seconds (lambda () (mapc work names))))))
      (error (condition) (format out "~a~%" condition))))
  (bye 0))
