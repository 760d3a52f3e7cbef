// Package aqm holds active queue management: RED, REM and the virtual queue.
// Each is a [queue.Manager] on a FIFO. Importing the package registers them for
// scenario files.
package aqm
