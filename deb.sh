#!/bin/sh
# The second half of `make deb`: packs what was installed under BUILD/deb/debian/lcdsim.
#   deb.sh BUILD VERSION
set -eu
umask 022

version=$2
cd "$1/deb"
root=debian/lcdsim
arch=$(dpkg --print-architecture)

find $root -type d -exec chmod 755 {} +
set -- $root/usr/bin/lcdsim $root/usr/lib/lcdsim/lcdsim-* $root/usr/lib/*/liblcdsim.so."$version"
strip --strip-unneeded "$@"
find $root -name '*.a' -exec strip --strip-debug {} +
gzip -9n $root/usr/share/man/man1/lcdsim.1
mv $root/usr/share/doc/lcdsim/LICENSE $root/usr/share/doc/lcdsim/copyright
ln -s copyright $root/usr/share/doc/lcdsim/LICENSE # The README links to it.

# The libraries come from the binaries themselves. The font is found at run time, so no binary
# names it.
mkdir -p $root/DEBIAN
echo 'Source: lcdsim' >debian/control
libraries=$(dpkg-shlibdeps -O --warnings=0 "$@" | sed 's/^shlibs:Depends=//')

cat >$root/DEBIAN/control <<CONTROL
Package: lcdsim
Version: $version
Architecture: $arch
Maintainer: The lcdsim authors <lcdsim@localhost>
Installed-Size: $(du -sk $root/usr | cut -f1)
Depends: $libraries, fonts-dejavu-core
Suggests: gcc, g++, make, pkg-config, verilator
Section: electronics
Priority: optional
Description: simulator of NXP's PCF8553, PCF85162 and PCF8558 LCD drivers
 Runs scripts, logic analyser captures and unmodified firmware against a
 virtual LCD, from the bus pins to the RMS voltage on each element, and says
 why a display is blank. With a C library, reference RTL and a teaching bench.
CONTROL
echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
echo "liblcdsim ${version%%.*} lcdsim (>= $version)" >$root/DEBIAN/shlibs
(cd $root && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)

dpkg-deb --root-owner-group --build $root "../lcdsim_${version}_$arch.deb"
