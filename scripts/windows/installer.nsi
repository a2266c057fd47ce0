; Installs for one user, so that no administrator is needed. scripts/build-windows defines VERSION, WORK and INSTALLER.
Unicode true
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
; Wider than the program, so that its second copy takes no room.
SetCompressorDictSize 96

!include MUI2.nsh
!include LogicLib.nsh
!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Elbowroom"

Name "Elbowroom"
OutFile "${INSTALLER}"
BrandingText "Elbowroom ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\Elbowroom"
InstallDirRegKey HKCU "${UNINSTALL}" "InstallLocation"
VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Elbowroom"
VIAddVersionKey "FileDescription" "Elbowroom installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "The Elbowroom contributors"

!define MUI_ICON "${WORK}/elbowroom.ico"
!define MUI_UNICON "${WORK}/elbowroom.ico"
!define MUI_DIRECTORYPAGE_TEXT_TOP "Elbowroom is installed for you alone, and needs no administrator."
!define MUI_FINISHPAGE_RUN "$INSTDIR\elbowroom.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Elbowroom will be removed. Your layouts and preferences stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that is running cannot be deleted.
!macro RemoveProgram FILE
    ${Do}
        Delete "$INSTDIR\${FILE}"
        ${IfNot} ${FileExists} "$INSTDIR\${FILE}"
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "Elbowroom is running. Close it, and try again." /SD IDCANCEL IDCANCEL`
            Abort
        ${EndIf}
    ${Loop}
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
    !insertmacro RemoveProgram elbowroom.exe
    !insertmacro RemoveProgram elbowroom.com
    SetOutPath "$INSTDIR"
    File /r "${WORK}/Elbowroom/*"
    ; Nobody should save work into a file that the uninstaller removes.
    !include "${WORK}/protect.nsh"
    WriteUninstaller "$INSTDIR\uninstall.exe"

    ; A shortcut starts its program in this folder.
    SetOutPath "$DOCUMENTS"
    CreateDirectory "$SMPROGRAMS\Elbowroom"
    CreateShortcut "$SMPROGRAMS\Elbowroom\Elbowroom.lnk" "$INSTDIR\elbowroom.exe"
    CreateShortcut "$SMPROGRAMS\Elbowroom\Elbowroom manual.lnk" "$INSTDIR\README.html"
    CreateShortcut "$SMPROGRAMS\Elbowroom\Elbowroom samples.lnk" "$INSTDIR\sample_layouts"
    ReadEnvStr $0 COMSPEC
    CreateShortcut "$SMPROGRAMS\Elbowroom\Elbowroom command line.lnk" "$0" '/k set "PATH=$INSTDIR;%PATH%"'

    WriteRegStr HKCU "${CLASSES}\.elbowroom" "" "Elbowroom.Layout"
    WriteRegStr HKCU "${CLASSES}\Elbowroom.Layout" "" "Elbowroom layout"
    WriteRegStr HKCU "${CLASSES}\Elbowroom.Layout\DefaultIcon" "" "$INSTDIR\elbowroom.exe,0"
    WriteRegStr HKCU "${CLASSES}\Elbowroom.Layout\shell\open\command" "" '"$INSTDIR\elbowroom.exe" "%1"'
    !insertmacro TellExplorer

    WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "Elbowroom"
    WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "$INSTDIR\elbowroom.exe"
    WriteRegStr HKCU "${UNINSTALL}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
SectionEnd

Section Uninstall
    !insertmacro RemoveProgram elbowroom.exe
    !insertmacro RemoveProgram elbowroom.com
    !include "${WORK}/remove.nsh"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Elbowroom\Elbowroom*.lnk"
    RMDir "$SMPROGRAMS\Elbowroom"
    DeleteRegKey HKCU "${CLASSES}\.elbowroom"
    DeleteRegKey HKCU "${CLASSES}\Elbowroom.Layout"
    DeleteRegKey HKCU "${UNINSTALL}"
    !insertmacro TellExplorer
SectionEnd
