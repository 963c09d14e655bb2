package dev.priory.platform.web;

/** Something that the user should know of a result. Programs go by the code, and the message is for people. */
public record Warning(String code, String message) {}
