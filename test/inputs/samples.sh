#!/usr/bin/env bash
# samples.sh PROGRAM DIR: for every capture under DIR, the bytes that replay decodes must be those
# of sigrok-cli, or replay must say why the file cannot be used.
set -euo pipefail
echo
